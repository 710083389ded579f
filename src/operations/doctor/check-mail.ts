import type { Settings } from '../../platform/config/settings';
import { certificateFix } from '../../platform/errors/certificate-fix';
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
    return fail(`${host}: ${errorMessage(error)}`, certificateFix(error) ?? fixFor(error, settings));
  } finally {
    transport.disconnect();
  }
}

function fixFor(error: unknown, { smtpOAuth }: Settings): string {
  const message = errorMessage(error);
  if (/\b5\.4\.5\b|quota|limit exceeded/i.test(message))
    return "The provider's quota is used up. Mail waits, and is tried again for two days.";
  switch (errorCode(error)) {
    case 'ETLS':
      return 'No login is sent without TLS. Use smtps:// with port 465, or a port that offers STARTTLS. On a private network, add ?requireTLS=false to SMTP_URL.';
    case 'EOAUTH2':
    case 'EAUTH':
      if (smtpOAuth)
        return 'Check the SMTP_OAUTH_ settings, that the secret and any refresh token have not expired, and that the application may send as the user in SMTP_URL.';
      return 'Check the user and password in SMTP_URL. Write @, / and # in them as %40, %2F and %23. Many providers want an app password, and Microsoft 365 wants the SMTP_OAUTH_ settings.';
    case 'EENVELOPE':
    case 'EMESSAGE':
      return 'Check the recipient, that SMTP_URL has a user and password, and that this user may send as MAIL_FROM.';
    default:
      return 'Check the host in SMTP_URL. Use smtps:// with port 465, or smtp:// with 587. Many hosts block outgoing mail ports until asked.';
  }
}
