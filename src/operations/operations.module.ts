import { Module } from '@nestjs/common';
import { HttpModule } from '../http/http.module';
import { MetricsService } from './metrics.service';
import { OperationsController } from './operations.controller';

@Module({ imports: [HttpModule], controllers: [OperationsController], providers: [MetricsService] })
export class OperationsModule {}
