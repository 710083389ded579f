import type { INestApplicationContext } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { SourcesService } from '../../campus/timetable/sources.service';
import { VerificationsService } from '../../campus/verification/verifications.service';
import { OPERATOR } from '../../platform/access/actor';
import { isUclVerified } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';

export const SAMPLE_STUDENT = 'sample-huiyuan';

/** The link is saved at every start, because the stand-in's port changes. */
export async function enrolSampleStudent(app: INestApplicationContext, link: string): Promise<void> {
  const user = await app.get(UsersService).findByLogin(SAMPLE_STUDENT);
  if (!user) return;
  await app.get(DataSource).transaction(async (tx) => {
    if (!isUclVerified(user))
      await app.get(VerificationsService).grant(tx, OPERATOR, user.id, 'zsample@ucl.ac.uk');
    await app.get(SourcesService).save(tx, { ...OPERATOR, userId: user.id }, 'feed', link);
  });
}
