import { loadEnvironment } from '../platform/config/env-file';
import { SAMPLE_MEMBERS, SAMPLE_PASSWORD } from '../sandbox/sample-members';
import { startSandbox } from '../sandbox/start-sandbox';
import { SAMPLE_STUDENT } from '../sandbox/ucl/sample-student';
import { stopOnSignal } from './stop-on-signal';

export async function sandbox({ localhost = false }): Promise<void> {
  const running = await startSandbox(loadEnvironment(), localhost);
  stopOnSignal(() => running.close());
  console.log(
    [
      `The sandbox is ready at ${running.url} (console: ${running.url}/console/, Swagger UI: ${running.url}/docs). Nothing here is live.`,
      `  Password sign-in: ${SAMPLE_MEMBERS.map(({ username }) => username).join(', ')}; all with ${SAMPLE_PASSWORD}`,
      '  WeChat sign-in:   POST /auth/wechat {"code": "mei"}; any name is a person, and real wx.login codes work too',
      '  Content checks:   for a WeChat member, a new name with "risky" is refused; "doubtful" or "outage" goes to staff; likewise a red, yellow or magenta avatar',
      `  WeChat's side:    ${running.url}/sandbox/wechat shows subscribe messages, and sends a withdrawal, a closure or a penalty`,
      `  Timetable link:   ${running.timetableLink}; ${SAMPLE_STUDENT} is verified and has saved it`,
      `  Mail:             ${running.url}/sandbox/mailbox`,
      `  Passkeys:         ${localhost ? 'add one in the console, under Security' : 'start with --localhost, since browsers refuse them on an IP address'}`,
    ].join('\n'),
  );
}
