import type { Request, User } from 'uclcssa-sdk';
import { standingOf, validityOf } from '../../shared/account';
import { say } from '../../shared/language';

export interface Step {
  page: 'profile' | 'verify' | 'join';
  title: string;
  hint: string;
}

export function nextSteps(user: User, application: Request | null): Step[] {
  return [naming(user), verifying(user), joining(user, application)].filter((step) => step !== null);
}

function naming({ name }: User): Step | null {
  if (name) return null;
  const hint = say('Staff see it at the door', '活动签到时供工作人员核对');
  return { page: 'profile', title: say('Add your name', '填写姓名'), hint };
}

function verifying({ ucl }: User): Step | null {
  if (standingOf(ucl) === 'current') return null;
  if (ucl) return { page: 'verify', title: say('Verify again', '重新验证 UCL 邮箱'), hint: validityOf(ucl) };
  const hint = say('For your timetable and card', '验证后可使用课表和电子卡');
  return { page: 'verify', title: say('Verify your UCL address', '验证 UCL 邮箱'), hint };
}

function joining({ membership }: User, application: Request | null): Step | null {
  if (application?.status === 'pending') {
    const hint = say('The result will appear here', '审核结果会在这里通知你');
    return { page: 'join', title: say('Your request is with the committee', '申请审核中'), hint };
  }
  if (standingOf(membership) === 'current') return null;
  if (membership) return { page: 'join', title: say('Renew', '续费'), hint: validityOf(membership) };
  return {
    page: 'join',
    title: say('Join', '申请入会'),
    hint: say('See the tiers and how to pay', '查看会员类型和付款方式'),
  };
}
