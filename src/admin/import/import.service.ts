import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Any, DataSource } from 'typeorm';
import { UploadsService } from '../../avatars/uploads/uploads.service';
import { lostRace } from '../../http/reply/server-faults';
import type { Actor, Caller } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { brokenUniqueConstraint } from '../../platform/database/database-errors';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import { Audited, Events } from '../../platform/events/events';
import type { Letter } from '../../platform/mail/letter';
import { Mailer } from '../../platform/mail/mailer';
import { DEFAULT_LOCALES, translate } from '../../platform/translations/text';
import { ListedAccounts } from '../../users/listed-accounts';
import { fold } from '../../users/lookup-keys';
import { HeldRecord } from './held-record.entity';
import { unreadable } from './import-faults';
import type { ImportOptions, ImportReport, ImportRequest } from './import.dto';
import { type Plan, Planner } from './plan';
import { type MemberList, readList } from './reading/read-list';

const BATCH = 2500;
const SAMPLE = 10;

const invitation: Letter = {
  subject: { en: 'Your UCLCSSA account is ready', zh: '你的 UCLCSSA 账号已创建' },
  paragraphs: [
    {
      en: 'The committee has added this address to the member list. To claim the account, verify this address in the mini-app, or open the sign-in page and choose "Forgot your password?".',
      zh: '学联已将此邮箱加入会员名单。请在小程序中验证此邮箱，或打开登录页面并点击“忘记密码？”，即可认领账号。',
    },
  ],
};

export interface Importer {
  readonly actor: Actor;
  readonly mayChangeStaff: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

@Injectable()
export class ImportService {
  // A list is held in memory whole, so they take turns.
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly accounts: ListedAccounts,
    private readonly uploads: UploadsService,
    private readonly mailer: Mailer,
    private readonly events: Events,
  ) {}

  /** A staged upload is left to expire, so that a preview and the real run can share it. */
  async importSent(staff: Caller, { file, uploadId, ...options }: ImportRequest): Promise<ImportReport> {
    if (file && uploadId)
      throw unreadable(
        { en: 'Send file or uploadId, not both.', zh: 'file 和 uploadId 只能提供其中一个。' },
        undefined,
        'uploadId',
      );
    const bytes = uploadId ? await this.uploads.read(staff.userId, uploadId) : file?.bytes;
    if (!bytes) throw new Failure({ ...required, resource: 'Import', field: 'file' });
    return this.import({ actor: staff, mayChangeStaff: staff.role === 'admin' }, bytes, options);
  }

  import(importer: Importer, bytes: Buffer, options: ImportOptions): Promise<ImportReport> {
    return this.oneAtATime(async () => {
      const list = await readList(bytes, options);
      return this.database
        .transaction((tx) => this.run(tx, importer, list, options))
        .catch((error: unknown) => {
          // Someone registered one of the addresses just now. Nothing was written, and a second try will see them.
          throw brokenUniqueConstraint(error) ? new Failure(lostRace) : error;
        });
    });
  }

  private async run(
    tx: Transaction,
    importer: Importer,
    list: MemberList,
    { dryRun = false, sendMail = false }: ImportOptions,
  ): Promise<ImportReport> {
    const { listed, rejected, ...ignored } = list;
    const counts = { created: 0, updated: 0, unchanged: 0 };
    const at = new Date();
    await lockNames(tx, 'import');
    // The planner's statistics do not see this transaction's rows, so it would scan the growing table for every batch.
    await tx.query('SET LOCAL enable_seqscan = off');
    const planner = new Planner(importer.mayChangeStaff, await this.accounts.tiers(tx));
    for (let start = 0; start < listed.length; start += BATCH) {
      const rows = listed.slice(start, start + BATCH);
      const keys = rows.map(({ email }) => fold(email));
      const plan = planner.plan(
        rows,
        await this.accounts.find(tx, keys, !dryRun),
        await tx.findBy(HeldRecord, { emailKey: Any(keys) }),
      );
      if (!dryRun) await this.carryOut(tx, importer.actor, plan, at, sendMail);
      counts.created += plan.create.length;
      counts.updated += plan.update.length + plan.hold.length;
      counts.unchanged += plan.unchanged;
      rejected.push(...plan.rejected);
      importer.onProgress?.(start + rows.length, listed.length);
    }
    if (!dryRun)
      await this.events.audit(tx, importer.actor, 'accounts.imported', null, {
        ...counts,
        rejected: rejected.length,
        sendMail,
      });

    const language = importer.actor.visitor?.language ?? 'en';
    return {
      dryRun,
      ...counts,
      ...ignored,
      rejected: rejected
        .sort((a, b) => a.row - b.row)
        .map(({ row, field, message, params }) => ({
          row,
          field,
          message: translate(message, language, params),
        })),
      sample: listed
        .slice(0, SAMPLE)
        .map((row) => ({ ...row, expiresAt: row.expiresAt?.toISOString() ?? null })),
    };
  }

  private async carryOut(
    tx: Transaction,
    actor: Actor,
    { create, update, hold }: Plan,
    at: Date,
    sendMail: boolean,
  ): Promise<void> {
    const locale = DEFAULT_LOCALES[actor.visitor?.language ?? 'en'];
    if (create.length > 0) {
      await this.accounts.create(tx, create, locale, at);
      await tx.delete(HeldRecord, { emailKey: Any(create.map(({ email }) => fold(email))) });
    }
    if (update.length > 0) {
      await this.accounts.update(tx, update, at);
      await this.events.auditAll(
        tx,
        update.map(
          ({ id, membershipTier: tier, membershipExpiresAt: expiresAt }) =>
            new Audited(actor, 'account.imported', id, { tier, expiresAt }),
        ),
      );
    }
    if (hold.length > 0) await tx.upsert(HeldRecord, hold, ['emailKey']);
    if (!sendMail) return;
    const letter = {
      ...invitation,
      button: {
        label: { en: 'Open the sign-in page', zh: '打开登录页面' },
        url: `${this.settings.publicUrl}/console/`,
      },
    };
    await this.mailer.post(
      tx,
      create.map(({ email }) => ({ to: email, locale, letter })),
    );
  }
}
