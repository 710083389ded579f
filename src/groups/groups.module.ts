import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { UsersModule } from '../users/users.module';
import { GroupMembersService } from './group-members.service';
import { Group, GroupMember } from './group.entity';
import { GroupsController } from './groups.controller';
import { GroupsService } from './groups.service';

const services = [GroupsService, GroupMembersService];

@Module({
  imports: [UsersModule, TypeOrmModule.forFeature([Group, GroupMember])],
  controllers: [GroupsController],
  providers: services,
  exports: services,
})
export class GroupsModule {}
