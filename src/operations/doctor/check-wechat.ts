import type { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { rootMessage } from '../../platform/errors/operator-error';
import { addressNotAllowed } from '../../upstream/wechat/wechat-errors';
import { WechatClient } from '../../upstream/wechat/wechat.client';
import { fail, type Finding, ok, warn } from './finding';

const CONSOLE = "the mini-program's console at mp.weixin.qq.com, under 开发管理 > 开发设置";

export async function checkWechat(settings: Settings): Promise<Finding> {
  const app = settings.miniProgram;
  if (!app) return warn('WeChat sign-in is off.', `Set WECHAT_APP_ID and WECHAT_APP_SECRET from ${CONSOLE}.`);
  try {
    await new WechatClient(settings).accessToken(app);
    return ok(
      `${new URL(settings.wechatApiUrl).host} accepts ${app.appId}, its secret and this machine's address.`,
    );
  } catch (error) {
    const found = rootMessage(error);
    return fail(found, fixFor(error instanceof Failure ? error : undefined, found));
  }
}

function fixFor(failure: Failure | undefined, found: string): string {
  const fault = failure?.faults[0];
  if (fault === addressNotAllowed) {
    const address = /invalid ip ([\da-f.:]+)/.exec(found)?.[1] ?? "this machine's outgoing address";
    return `WeChat only answers addresses on its IP allow list. Add ${address} to IP白名单 in ${CONSOLE}, and do so for every replica.`;
  }
  if (fault?.params?.setting)
    return `Copy ${String(fault.params.setting)} again from ${CONSOLE}. Resetting the secret there voids the old one.`;
  return fault?.code === 'not-configured'
    ? fault.message.en
    : 'Check that this machine can make HTTPS calls to WECHAT_API_URL, and try again.';
}

export function checkContent({ miniProgram, checksContent, wechatPush }: Settings): Finding {
  if (!miniProgram) return ok('There is no mini-program, so WeChat asks for no checks.');
  if (!checksContent)
    return warn(
      'Names and avatars are not checked, which WeChat requires of a mini-program.',
      'Set CONTENT_CHECKS=wechat, with WECHAT_PUSH_TOKEN and WECHAT_PUSH_KEY.',
    );
  return wechatPush
    ? ok('WeChat checks names and avatars.')
    : warn(
        "WeChat's pushes are off, so every avatar waits for staff, and withdrawals are not heard.",
        'Set WECHAT_PUSH_TOKEN and WECHAT_PUSH_KEY.',
      );
}
