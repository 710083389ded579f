import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AccountData } from './account-data';
import { DirectoryController } from './directory/directory.controller';
import { DirectoryService } from './directory/directory.service';
import { UserTally } from './directory/user-tally';
import { Erasure } from './erasure';
import { ListedAccounts } from './listed-accounts';
import { MergeService } from './merge/merge.service';
import { OwnAccountController } from './own-account/own-account.controller';
import { OwnAccountService } from './own-account/own-account.service';
import { ProfilesService } from './profiles.service';
import { Screening } from './screening';
import { User } from './user.entity';
import { UserViews } from './user.view';
import { UsersService } from './users.service';

const services = [
  AccountData,
  DirectoryService,
  ListedAccounts,
  MergeService,
  OwnAccountService,
  ProfilesService,
  Screening,
  UsersService,
  UserViews,
];

@Module({
  imports: [TypeOrmModule.forFeature([User])],
  controllers: [OwnAccountController, DirectoryController],
  providers: [...services, Erasure, UserTally],
  exports: services,
})
export class UsersModule {}
