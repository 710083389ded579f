import { join } from 'node:path';
import type { Environment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { startServer } from '../server';
import { FacebookStandIn } from './facebook/facebook-stand-in';
import { MailboxModule } from './mailbox.module';
import { addSampleCrowd } from './sample-crowd';
import { addSampleMembers, SAMPLE_PASSWORD } from './sample-members';
import { enrolSampleStudent } from './ucl/sample-student';
import { UclStandIn } from './ucl/ucl-stand-in';
import { sandboxVisitor } from './wechat/sandbox-codes';
import { wechatPage } from './wechat/wechat-page.module';
import { WechatStandIn } from './wechat/wechat-stand-in';

/** The only settings that the sandbox takes from outside. None of them can lead it to live data or services. */
const INHERITED = [
  'PORT',
  'CORS_ORIGINS',
  'LOG_LEVEL',
  'RATE_LIMIT',
  'DIRECTORY_ACCESS',
  'LEGACY_WRAPPERS',
  'SERVER_NAME',
  'ORGANISATION_NAME',
  'ORGANISATION_NAME_ZH',
  'LOGO_FILE',
  'BRAND_COLOUR',
  'PRIVACY_URL',
];

export interface Sandbox {
  readonly url: string;
  readonly timetableLink: string;
  readonly wechat: WechatStandIn;
  close(): Promise<void>;
}

export async function startSandbox(environment: Environment, isOnLocalhost = false): Promise<Sandbox> {
  const wechat = await WechatStandIn.start(sandboxVisitor);
  wechat.phones.areUnseen = true;
  const facebook = await FacebookStandIn.start();
  const ucl = await UclStandIn.start();
  const closeStandIns = async (): Promise<void> => {
    await Promise.all([wechat.close(), facebook.close(), ucl.close()]);
  };
  try {
    const settings = new Settings(
      {
        ...Object.fromEntries(INHERITED.map((name) => [name, environment[name]])),
        ...wechat.settings,
        ...wechat.webSettings,
        ...wechat.miniProgramSettings,
        ...facebook.settings,
        ...ucl.settings,
        DATA_DIR: join(environment.DATA_DIR?.trim() || 'data', 'sandbox'),
        PUBLIC_URL: isOnLocalhost ? `http://localhost:${environment.PORT?.trim() || 3000}` : undefined,
        ADMIN_EMAIL: 'sample-admin@example.org',
        ADMIN_PASSWORD: SAMPLE_PASSWORD,
      },
      true,
    );
    ucl.api.callbackUrl = `${settings.publicUrl}/auth/callback/ucl`;
    wechat.pushes.url = `${settings.publicUrl}/wechat/push`;
    const server = await startServer(settings, { extraModules: [MailboxModule, wechatPage(wechat)] });
    await addSampleMembers(server.app);
    await addSampleCrowd(server.app);
    await enrolSampleStudent(server.app, ucl.sampleLink);
    return {
      url: settings.publicUrl,
      timetableLink: ucl.sampleLink,
      wechat,
      close: () => server.close().finally(closeStandIns),
    };
  } catch (error) {
    await closeStandIns();
    throw error;
  }
}
