import { type DynamicModule, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { Brand } from './brand/brand';
import { Settings } from './config/settings';
import { connect, dataSourceOptions, migrate } from './database/data-source';
import { DatabaseWatchdog } from './database/watchdog';
import { Events } from './events/events';
import { Jobs } from './jobs/jobs';
import { Sweeper } from './jobs/sweeper';
import { LOG, type Log } from './logging/log';
import { KeptMail } from './mail/kept-mail';
import { MailTransport } from './mail/mail-transport';
import { Mailer } from './mail/mailer';
import { RecentMail } from './mail/recent-mail.entity';
import { Courier } from './outbound/courier';
import { Outbound } from './outbound/outbound';
import { openKeyring } from './secrets/app-secret';
import { Installation } from './secrets/installation.entity';
import { Keyring } from './secrets/keyring';
import { FileRemovals } from './storage/file-removals';
import { openStorage } from './storage/open-storage';
import { Storage } from './storage/storage';

/** What must exist before the application can be built. */
export interface Runtime {
  readonly settings: Settings;
  readonly log: Log;
  readonly databaseUrl: string;
}

@Module({})
export class PlatformModule {
  static forRoot({ settings, log, databaseUrl }: Runtime): DynamicModule {
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: LOG, useValue: log },
      { provide: Keyring, useFactory: openKeyring, inject: [Settings, DataSource] },
      { provide: Storage, useValue: openStorage(settings) },
      Brand,
      DatabaseWatchdog,
      FileRemovals,
      Events,
      Jobs,
      Sweeper,
      KeptMail,
      Mailer,
      MailTransport,
      Outbound,
      Courier,
    ];
    return {
      module: PlatformModule,
      global: true,
      imports: [
        TypeOrmModule.forRootAsync({
          useFactory: () => ({
            ...dataSourceOptions(databaseUrl, log),
            autoLoadEntities: true,
            toRetry: () => false,
          }),
          dataSourceFactory: (options) => connect(options as DataSourceOptions, migrate),
        }),
        TypeOrmModule.forFeature([Installation, RecentMail]),
      ],
      providers,
      exports: providers,
    };
  }
}
