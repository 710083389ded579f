import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../../http/endpoint';
import { READS_ACCOUNTS } from '../access-rules';
import { StatisticsService } from './statistics.service';
import { StatisticsView } from './statistics.view';

@ApiTags('admin')
@Controller('statistics')
export class StatisticsController {
  constructor(private readonly statistics: StatisticsService) {}

  @Get()
  @Endpoint({
    id: 'getStatistics',
    summary: { en: 'Count members and their activity', zh: '查看会员与活跃度统计' },
    access: READS_ACCOUNTS,
    reply: StatisticsView,
  })
  read(): Promise<StatisticsView> {
    return this.statistics.read();
  }
}
