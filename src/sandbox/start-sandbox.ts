import { join } from 'node:path';
import type { Environment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { startServer } from '../server';
import { FacebookStandIn } from './facebook/facebook-stand-in';
import { MailboxModule } from './mailbox.module';
import { addSampleMembers, SAMPLE_PASSWORD } from './sample-members';
import { sandboxVisitor } from './wechat/sandbox-codes';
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
];

export interface Sandbox {
  readonly url: string;
  close(): Promise<void>;
}

export async function startSandbox(environment: Environment): Promise<Sandbox> {
  const wechat = await WechatStandIn.start(sandboxVisitor);
  const facebook = await FacebookStandIn.start();
  const closeStandIns = async (): Promise<void> => {
    await Promise.all([wechat.close(), facebook.close()]);
  };
  try {
    const settings = new Settings(
      {
        ...Object.fromEntries(INHERITED.map((name) => [name, environment[name]])),
        ...wechat.settings,
        ...wechat.webSettings,
        ...facebook.settings,
        DATA_DIR: join(environment.DATA_DIR?.trim() || 'data', 'sandbox'),
        ADMIN_EMAIL: 'admin@example.org',
        ADMIN_PASSWORD: SAMPLE_PASSWORD,
      },
      true,
    );
    const server = await startServer(settings, { extraModules: [MailboxModule] });
    await addSampleMembers(server.app);
    return { url: settings.publicUrl, close: () => server.close().finally(closeStandIns) };
  } catch (error) {
    await closeStandIns();
    throw error;
  }
}
