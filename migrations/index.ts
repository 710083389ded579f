import { Accounts1797850000000 } from './1797850000000-accounts';
import { RequestsAvatarsAudit1797860000000 } from './1797860000000-requests-avatars-audit';
import { OauthAndCredentials1797870000000 } from './1797870000000-oauth-and-credentials';
import { Timetables1797880000000 } from './1797880000000-timetables';
import { ImportsAndRequestLogs1797890000000 } from './1797890000000-imports-and-request-logs';
import { DirectoryAtScale1797900000000 } from './1797900000000-directory-at-scale';
import { WaysInAndNotifications1798100000000 } from './1798100000000-ways-in-and-notifications';
import { GroupsAndWebhooks1798110000000 } from './1798110000000-groups-and-webhooks';
import { MembershipsAndDoors1798120000000 } from './1798120000000-memberships-and-doors';
import { Passkeys1798130000000 } from './1798130000000-passkeys';
import { MiniProgram1798140000000 } from './1798140000000-mini-program';
import { Upkeep1798150000000 } from './1798150000000-upkeep';

/** In order. A released migration is never edited: add another. */
export const migrations = [
  Accounts1797850000000,
  RequestsAvatarsAudit1797860000000,
  OauthAndCredentials1797870000000,
  Timetables1797880000000,
  ImportsAndRequestLogs1797890000000,
  DirectoryAtScale1797900000000,
  WaysInAndNotifications1798100000000,
  GroupsAndWebhooks1798110000000,
  MembershipsAndDoors1798120000000,
  Passkeys1798130000000,
  MiniProgram1798140000000,
  Upkeep1798150000000,
];
