import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { Settings } from '../config/settings';
import { DiskStorage } from '../storage/disk-storage';
import { SECOND } from '../time';
import type { RenderedLetter } from './letter';

export interface Mail extends RenderedLetter {
  /** The same at every try, so that a mailbox can drop a duplicate. */
  readonly id: string;
  readonly to: string;
}

const TIMEOUTS = { connectionTimeout: 10 * SECOND, greetingTimeout: 10 * SECOND, socketTimeout: 30 * SECOND };

export function outboxFolder({ dataDir }: Settings): string {
  return join(dataDir, 'outbox');
}

/** SMTP_URL, or else `.eml` files in the outbox. */
@Injectable()
export class MailTransport {
  constructor(private readonly settings: Settings) {}

  /** Connects and signs in, but sends nothing. */
  async verify(): Promise<void> {
    await createTransport({ url: this.settings.smtpUrl, ...TIMEOUTS }).verify();
  }

  async deliver({ id, to, subject, text, html }: Mail): Promise<void> {
    const { smtpUrl, mailFrom, publicUrl } = this.settings;
    const message = {
      ...{ from: mailFrom, to: { name: '', address: to }, subject, text, html },
      messageId: `<${id}@${new URL(publicUrl).hostname}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    };
    if (smtpUrl) {
      await createTransport({ url: smtpUrl, ...TIMEOUTS }).sendMail(message);
    } else {
      const written = await createTransport({
        streamTransport: true,
        buffer: true,
        newline: 'windows',
      }).sendMail(message);
      await new DiskStorage(outboxFolder(this.settings)).put(`${id}.eml`, written.message as Buffer);
    }
  }
}

/** The recipient or the message was refused for good. A refused login or sender is ours to mend, so it is retried. */
export function isPermanentRefusal(error: unknown): boolean {
  const { responseCode = 0, command } = error as { responseCode?: number; command?: string };
  return responseCode >= 500 && (command === 'RCPT TO' || command === 'DATA');
}
