import { join } from 'node:path';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { Settings } from '../config/settings';
import { errorCode } from '../errors/operator-error';
import { DiskStorage } from '../storage/disk-storage';
import type { RenderedLetter } from './letter';
import { openSmtp, type Smtp } from './smtp';

export interface Mail extends RenderedLetter {
  /** The same at every try, so that a mailbox can drop a duplicate. */
  readonly id: string;
  readonly to: string;
}

export function outboxFolder({ dataDir }: Settings): string {
  return join(dataDir, 'outbox');
}

/** SMTP_URL, or else `.eml` files in the outbox. */
@Injectable()
export class MailTransport implements OnApplicationShutdown {
  private smtp?: Smtp;

  constructor(private readonly settings: Settings) {}

  /** Connects and signs in, but sends nothing. */
  async verify(): Promise<void> {
    const { smtpUrl, smtpOAuth } = this.settings;
    if (smtpUrl) await openSmtp(smtpUrl, smtpOAuth).verify();
  }

  async deliver({ id, to, subject, text, html }: Mail): Promise<void> {
    const { smtpUrl, smtpOAuth, mailFrom, publicUrl } = this.settings;
    const message = {
      ...{ from: mailFrom, to: { name: '', address: to }, subject, text, html },
      messageId: `<${id}@${new URL(publicUrl).hostname}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    };
    if (smtpUrl) {
      this.smtp ??= openSmtp(smtpUrl, smtpOAuth);
      await this.smtp.sendMail(message).catch((error: unknown) => {
        // With ?pool=false one access token serves every connection, and it can be withdrawn before it expires.
        if (errorCode(error) === 'EAUTH') this.disconnect();
        throw error;
      });
    } else {
      const written = await createTransport({
        streamTransport: true,
        buffer: true,
        newline: 'windows',
      }).sendMail(message);
      await new DiskStorage(outboxFolder(this.settings)).put(`${id}.eml`, written.message as Buffer);
    }
  }

  onApplicationShutdown(): void {
    this.disconnect();
  }

  /** An idle connection would keep the process alive. */
  disconnect(): void {
    this.smtp?.close();
    this.smtp = undefined;
  }
}
