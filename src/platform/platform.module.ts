import { type DynamicModule, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { Settings } from './config/settings';
import { dataSourceOptions, openDataSource } from './database/data-source';
import { Events } from './events/events';
import { LOG, type Log } from './logging/log';
import { openKeyring } from './secrets/app-secret';
import { Installation } from './secrets/installation.entity';
import { Keyring } from './secrets/keyring';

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
      Events,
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
          dataSourceFactory: (options) => openDataSource(options as DataSourceOptions),
        }),
        TypeOrmModule.forFeature([Installation]),
      ],
      providers,
      exports: providers,
    };
  }
}
