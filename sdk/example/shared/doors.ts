import { say } from './language';

export const ADMITS = {
  paid: say('Members only', '仅限会员'),
  verified: say('Members, and anyone verified at UCL', '会员及已通过 UCL 验证的用户'),
};
