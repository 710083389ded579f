import { Controller, Get } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { DataSource } from 'typeorm';
import { Failure } from '../platform/errors/failure';
import { Endpoint } from './endpoint';
import { databaseDown } from './reply/server-faults';

class Health {
  @ApiProperty({ enum: ['ok'] })
  status!: 'ok';
}

@ApiTags('health')
@Controller('health')
export class HealthController {
  constructor(private readonly database: DataSource) {}

  @Get()
  @Endpoint({
    id: 'checkAlive',
    summary: { en: 'Is the server alive?', zh: '存活检查' },
    access: 'public',
    unmetered: true,
    reply: Health,
  })
  alive(): Health {
    return { status: 'ok' };
  }

  @Get('ready')
  @Endpoint({
    id: 'checkReady',
    summary: { en: 'Can it reach its database?', zh: '就绪检查' },
    access: 'public',
    unmetered: true,
    reply: Health,
  })
  async ready(): Promise<Health> {
    await this.database.query('SELECT 1').catch((error: unknown) => {
      throw new Failure(databaseDown).because(error);
    });
    return { status: 'ok' };
  }
}
