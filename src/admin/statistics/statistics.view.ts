import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { ViewOf } from '../../http/openapi/view';

const Count = (description?: string): PropertyDecorator => ApiProperty({ type: 'integer', description });

@ApiSchema({ name: 'DayStatistics' })
export class DayView {
  @ApiProperty({ format: 'date', description: 'In London.' }) date!: string;
  @Count('Accounts made that day, imports included.') signUps!: number;
  @Count() activeMembers!: number;
  @Count() failedMails!: number;
}

@ApiSchema({ name: 'Statistics' })
export class StatisticsView {
  @Count() accounts!: number;
  @Count('Who signed in or made a call in these days.') activeMembers!: number;
  @Count('With a current membership.') paidMembers!: number;
  @Count() uclVerified!: number;
  @Count() pendingUpgrades!: number;
  @Count("Requests' mails of these days that have failed, or are being retried.") failedMails!: number;
  @ViewOf([DayView], { description: 'The last 30, oldest first.' }) days!: DayView[];
}
