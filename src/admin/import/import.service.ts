import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { Any, DataSource } from 'typeorm';
import { UploadsService } from '../../avatars/uploads/uploads.service';
import { lostRace } from '../../http/reply/server-faults';
import { TierBook } from '../../memberships/tiers/tier-book';
import type { Actor, Caller } from '../../platform/access/actor';
import { refuseDuplicate } from '../../platform/database/database-errors';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { DEFAULT_LOCALES, translate } from '../../platform/translations/text';
import { ListedAccounts } from '../../users/listed-accounts';
import { fold } from '../../users/lookup-keys';
import { HeldRecord } from './held-record.entity';
import { unreadable } from './import-faults';
import { ImportOptions, ImportRequest } from './import.dto';
import {
  ColumnsView,
  ImportReport,
  rejectedRows,
  type Totals,
  viewColumns,
  viewReading,
} from './import.view';
import { Planner } from './plan';
import { PlanWriter } from './plan-writer';
import { languageOfList, readRows, type Survey, surveyList } from './reading/read-list';
import { type Listed, Rejection } from './reading/read-row';

const BATCH = 2500;

export interface Importer {
  readonly actor: Actor;
  readonly mayChangeStaff: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Imported {
  readonly report: ImportReport;
  /** The header and the rejected rows as the file had them, each with its reason. */
  rejectedRows(): string[][];
}

@Injectable()
export class ImportService {
  // A list is held in memory whole, so they take turns.
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly database: DataSource,
    private readonly accounts: ListedAccounts,
    private readonly writer: PlanWriter,
    private readonly uploads: UploadsService,
    private readonly events: Events,
  ) {}

  async importSent(staff: Caller, request: ImportRequest): Promise<Imported> {
    return this.import(
      { actor: staff, mayChangeStaff: staff.role === 'admin' },
      await this.bytesOf(staff, request),
      request,
    );
  }

  async surveySent(staff: Caller, request: ImportRequest): Promise<ColumnsView> {
    const bytes = await this.bytesOf(staff, request);
    const { mapping } = await this.oneAtATime(() => this.survey(bytes, request));
    const { language } = staff.visitor;
    return {
      columns: viewColumns(mapping, language),
      questions: mapping.questions.map(({ message, params }) => translate(message, language, params)),
    };
  }

  import(importer: Importer, bytes: Buffer, options: ImportOptions): Promise<Imported> {
    return this.oneAtATime(async () => {
      const survey = await this.survey(bytes, options);
      const { listed, rejected } = await readRows(survey, options);
      const locale = options.locale ?? DEFAULT_LOCALES[languageOfList(survey.mapping)];
      const totals = await this.database
        .transaction((tx) => this.run(tx, importer, listed, rejected, { ...options, locale }))
        // Someone registered one of the addresses just now. Nothing was written, and a second try will see them.
        .catch(refuseDuplicate(() => lostRace));
      const report = {
        ...totals,
        locale,
        ...viewReading(survey, listed, rejected, importer.actor.visitor?.language ?? 'en'),
      };
      return { report, rejectedRows: () => rejectedRows(survey, report) };
    });
  }

  /** A staged upload is left to expire, so that a preview and the real run can share it. */
  private async bytesOf({ userId }: Caller, { file, uploadId }: ImportRequest): Promise<Buffer> {
    if (file && uploadId)
      throw unreadable(
        { en: 'Send file or uploadId, not both.', zh: 'file 和 uploadId 只能提供其中一个。' },
        undefined,
        'uploadId',
      );
    const bytes = uploadId ? await this.uploads.read(userId, uploadId) : file?.bytes;
    if (!bytes) throw new Failure({ ...required, resource: 'Import', field: 'file' });
    return bytes;
  }

  private async survey(bytes: Buffer, options: ImportOptions): Promise<Survey> {
    const book = await TierBook.open(this.database.manager);
    return surveyList(bytes, options, (text) => !book.isImagined(text));
  }

  /** Adds to `rejected`. */
  private async run(
    tx: Transaction,
    importer: Importer,
    listed: Listed[],
    rejected: Rejection[],
    options: ImportOptions & { locale: string },
  ): Promise<Totals> {
    const { dryRun = false, sendMail = false, keepLonger = false, locale } = options;
    const { actor, mayChangeStaff } = importer;
    const counts = { created: 0, updated: 0, unchanged: 0 };
    const at = new Date();
    await lockNames(tx, 'import');
    // The planner's statistics do not see this transaction's rows, so it would scan the growing table for every batch.
    await tx.query('SET LOCAL enable_seqscan = off');
    const book = await TierBook.open(tx);
    const planner = new Planner({ mayChangeStaff, keepLonger }, book, at);
    for (let start = 0; start < listed.length; start += BATCH) {
      const rows = listed.slice(start, start + BATCH);
      const keys = rows.flatMap(({ email }) => (email ? fold(email) : []));
      const accounts = await this.accounts.find(
        tx,
        rows.flatMap(({ id }) => id ?? []),
        keys,
        !dryRun,
      );
      const plan = planner.plan(rows, accounts, await tx.findBy(HeldRecord, { emailKey: Any(keys) }));
      if (!dryRun) {
        for (const tier of planner.newTiers) await book.ensure(tier);
        await this.writer.write(tx, plan, { actor, at, locale, sendMail });
      }
      counts.created += plan.create.length;
      counts.updated += plan.update.length + plan.hold.length;
      counts.unchanged += plan.unchanged;
      rejected.push(...plan.rejected);
      importer.onProgress?.(start + rows.length, listed.length);
    }
    if (!dryRun)
      await this.events.audit(tx, actor, 'accounts.imported', null, {
        ...counts,
        rejected: rejected.length,
        sendMail,
      });
    return { dryRun, ...counts, memberships: planner.memberships, newTiers: [...planner.newTiers] };
  }
}
