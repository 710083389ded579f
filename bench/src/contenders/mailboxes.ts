import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
// Both are the product's own test dependencies.
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import type { Lab } from '../harness/lab.js';

const PATIENCE_MS = 120_000;
const TEXT_ONLY = { skipHtmlToText: true, skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true };

export interface Mailboxes {
  /** Points the product at them. */
  readonly settings: Record<string, string>;
  /** The text of the next mail to an address. Ask before it is sent: a mail that nobody awaits is dropped. */
  next(address: string): Promise<string>;
}

/** An SMTP server in the benchmark's own process. */
export async function startMailboxes(lab: Lab): Promise<Mailboxes> {
  const arrivals = new EventEmitter().setMaxListeners(0);
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onData: (stream, { envelope }, done) =>
      void simpleParser(stream, TEXT_ONLY).then(({ text }) => {
        for (const { address } of envelope.rcptTo) arrivals.emit(address, text);
        done();
      }, done),
  });
  const listener = smtp.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  lab.onClose(() => new Promise((closed) => smtp.close(closed)));
  return {
    settings: {
      SMTP_URL: `smtp://127.0.0.1:${(listener.address() as AddressInfo).port}`,
      MAIL_FROM: 'members@example.org',
    },
    next: async (address) => {
      const [text] = (await once(arrivals, address, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(
        () => {
          throw new Error(`No mail came for ${address}.`);
        },
      )) as [string];
      return text;
    },
  };
}
