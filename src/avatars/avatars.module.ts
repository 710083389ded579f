import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { UsersModule } from '../users/users.module';
import { AvatarsController } from './avatars.controller';
import { AvatarsService } from './avatars.service';
import { Upload } from './uploads/upload.entity';
import { UploadsController } from './uploads/uploads.controller';
import { UploadsService } from './uploads/uploads.service';

@Module({
  imports: [UsersModule, TypeOrmModule.forFeature([Upload])],
  controllers: [AvatarsController, UploadsController],
  providers: [AvatarsService, UploadsService],
  exports: [AvatarsService, UploadsService],
})
export class AvatarsModule {}
