import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { eventually, freePort } from './resources';

export interface ReceivedMail {
  to: string;
  subject: string;
  text: string;
  html: string;
  /** The parts of the mail's link and its code, if it has them. */
  link?: string;
  requestId?: string;
  token?: string;
  code?: string;
  parsed: any;
}

/** A real SMTP server on a loopback port. */
export class SmtpInbox {
  readonly mails: ReceivedMail[] = [];
  /** Addresses that it refuses for good. */
  readonly unknownRecipients = new Set<string>();
  /** While set, its 550 for every message, such as that of a used-up quota. */
  refusal?: string;
  private readonly taken = new Set<ReceivedMail>();
  private server?: SMTPServer;
  private port?: number;

  get settings() {
    return { SMTP_URL: `smtp://127.0.0.1:${this.port}` };
  }

  /** After a stop, it comes back on the same port. */
  async start() {
    this.port ??= await freePort();
    this.server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 100,
      onRcptTo: ({ address }, _session, done) =>
        done(
          this.unknownRecipients.has(address)
            ? Object.assign(new Error('No such mailbox'), { responseCode: 550 })
            : null,
        ),
      onData: (stream, { envelope }, done) =>
        simpleParser(stream).then((parsed) => {
          if (this.refusal) return done(Object.assign(new Error(this.refusal), { responseCode: 550 }));
          const { subject, text, html } = parsed;
          const [link, requestId, token] = /\S+\/confirm\/([\w-]+)\?token=([\w-]+)/.exec(text) ?? [];
          const code = /[:：] (\d{6})$/m.exec(text)?.[1];
          this.mails.push({
            to: envelope.rcptTo[0]!.address,
            subject,
            text,
            html,
            link,
            requestId,
            token,
            code,
            parsed,
          });
          done();
        }, done),
    }).on('error', () => undefined);
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    return this;
  }

  stop() {
    return new Promise<void>((resolve) => this.server!.close(resolve));
  }

  to(address: string) {
    return this.mails.filter((mail) => mail.to.toLowerCase() === address.toLowerCase());
  }

  /** Waits for a mail that no earlier call has returned. */
  async next(address: string, subject = /./) {
    const unread = () => this.to(address).find((mail) => !this.taken.has(mail) && subject.test(mail.subject));
    const mail = await eventually(unread, `a mail to ${address} about ${subject}`);
    this.taken.add(mail);
    return mail;
  }
}

/** Call it before `useServer(() => inbox.settings)`. */
export function useInbox() {
  const inbox = new SmtpInbox();
  beforeAll(() => inbox.start());
  afterAll(() => inbox.stop());
  return inbox;
}
