import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { IdempotencyService } from '../http/idempotency/idempotency.service';
import { PageMemory } from '../http/pages/page-memory';
import { Events } from '../platform/events/events';
import { Jobs } from '../platform/jobs/jobs';
import { KeptMail } from '../platform/mail/kept-mail';
import { fromNow, MINUTE } from '../platform/time';
import { AccountData, nothingMoves } from './account-data';
import { addressesOf } from './lookup-keys';
import { AccountErased, AccountRemoving } from './user-events';

interface Erased {
  readonly ids: string[];
  readonly addresses: string[];
  readonly at: number;
}

/** Removes the traces of a deleted account that no foreign key leads to. */
@Injectable()
export class Erasure {
  constructor(
    database: DataSource,
    mail: KeptMail,
    replies: IdempotencyService,
    pages: PageMemory,
    events: Events,
    jobs: Jobs,
    accountData: AccountData,
  ) {
    const later = jobs.define<Erased>('erase-traces', async ({ ids, addresses, at }) => {
      await database.transaction((tx) => events.publish(tx, new AccountErased(ids)));
      await mail.erase(ids, addresses, new Date(at));
      await pages.forgetShowing([...ids, ...addresses]);
    });
    events.on(AccountErased, (tx, { ids }) => replies.forget(tx, ids));
    events.on(AccountRemoving, async (tx, { user, keptId }) => {
      if (keptId) return;
      const erased = { ids: [user.id, ...user.formerIds], addresses: addressesOf(user), at: Date.now() };
      await events.publish(tx, new AccountErased(erased.ids));
      // The second time is for what was being written or sent at that moment.
      for (const wait of [0, MINUTE]) await later.enqueue(tx, erased, fromNow(wait));
    });
    accountData.register({
      tables: [],
      export: async (tx, { id, formerIds }) => ({
        mail: await mail.list([id, ...formerIds]),
        storedReplies: await replies.about(tx, id),
      }),
      merge: nothingMoves,
    });
  }
}
