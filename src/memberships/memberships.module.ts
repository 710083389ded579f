import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { NotificationsModule } from '../notifications/notifications.module';
import { UsersModule } from '../users/users.module';
import { Memberships } from './memberships';
import { MembershipsController } from './memberships.controller';
import { Period } from './period.entity';
import { RenewalsService } from './renewals.service';
import { Tier, TierName } from './tiers/tier.entity';
import { TiersController } from './tiers/tiers.controller';
import { TiersService } from './tiers/tiers.service';

@Module({
  imports: [NotificationsModule, UsersModule, TypeOrmModule.forFeature([Period, Tier, TierName])],
  controllers: [MembershipsController, TiersController],
  providers: [Memberships, RenewalsService, TiersService],
  exports: [Memberships, RenewalsService],
})
export class MembershipsModule {}
