import { Module } from '@nestjs/common';
import { MetricsService } from './metrics.service';
import { OperationsController } from './operations.controller';

@Module({ controllers: [OperationsController], providers: [MetricsService] })
export class OperationsModule {}
