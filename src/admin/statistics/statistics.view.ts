import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { ViewCount, ViewOf } from '../../http/openapi/view';

@ApiSchema({ name: 'DayStatistics' })
class DayView {
  @ApiProperty({ format: 'date', description: 'In London.' }) date!: string;
  @ViewCount('Accounts made that day, imports included.') signUps!: number;
  @ViewCount() activeMembers!: number;
  @ViewCount() failedMails!: number;
}

@ApiSchema({ name: 'Statistics' })
export class StatisticsView {
  @ViewCount() accounts!: number;
  @ViewCount('Who signed in or made a call in these days.') activeMembers!: number;
  @ViewCount('With a current membership.') paidMembers!: number;
  @ViewCount() uclVerified!: number;
  @ViewCount() pendingUpgrades!: number;
  @ViewCount("Requests' mails of these days that have failed, or are being retried.") failedMails!: number;
  @ViewOf([DayView], { description: 'The last 30, oldest first.' }) days!: DayView[];
}
