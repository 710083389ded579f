import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { UsersModule } from '../users/users.module';
import { JsonApiDialect } from './json-api/json-api.dialect';
import { SessionAccountController } from './session-account.controller';
import { SessionAccountService } from './session-account.service';
import { SessionController } from './session.controller';

@Module({
  imports: [AuthModule, UsersModule],
  controllers: [SessionController, SessionAccountController],
  providers: [JsonApiDialect, SessionAccountService],
})
export class HoodieModule {}
