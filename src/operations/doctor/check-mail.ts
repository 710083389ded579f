import type { Settings } from '../../platform/config/settings';
import { errorCode, errorMessage } from '../../platform/errors/operator-error';
import { newId } from '../../platform/ids';
import { MailTransport, outboxFolder } from '../../platform/mail/mail-transport';
import { fail, type Finding, ok, warn } from './finding';

const TEXT = 'This server can send mail. 此服务器可以正常发送邮件。';

export async function checkMail(settings: Settings, to?: string): Promise<Finding> {
  if (!settings.smtpUrl) {
    return warn(
      `No mail is sent: it is only written to ${outboxFolder(settings)}.`,
      'Set SMTP_URL and MAIL_FROM.',
    );
  }
  const { host } = new URL(settings.smtpUrl);
  const transport = new MailTransport(settings);
  try {
    await transport.verify();
    if (!to) return ok(`${host} answers and refuses no setting. To send a test mail, add --mail-to.`);
    await transport.deliver({ id: newId(), to, subject: 'uclcssa-api doctor', text: TEXT, html: TEXT });
    return ok(`${host} took a mail for ${to}. See that it arrives, and not as spam.`);
  } catch (error) {
    return fail(`${host}: ${errorMessage(error)}`, fixFor(error));
  }
}

function fixFor(error: unknown): string {
  switch (errorCode(error)) {
    case 'EAUTH':
      return 'Check the user and password in SMTP_URL. Write @, / and # in them as %40, %2F and %23. Many providers want an app password.';
    case 'EENVELOPE':
    case 'EMESSAGE':
      return 'Check the recipient, that SMTP_URL has a user and password, and that this user may send as MAIL_FROM.';
    default:
      return 'Check the host in SMTP_URL. Use smtps:// with port 465, or smtp:// with 587. Many hosts block outgoing mail ports until asked.';
  }
}
