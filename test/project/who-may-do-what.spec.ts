import { operations } from '../support/documented-replies';
import { useExamples } from '../support/examples';

/** A record in a path belongs to `owner`, a member. `member` is another one. */
const CALLERS = ['anonymous', 'owner', 'member', 'staff', 'admin'];

/** Written out, not derived from the routes, so that changing who may do something takes an edit here. */
const TABLE = `
                                              anonymous owner member staff admin
  GET    /health                                    200   200    200   200   200
  GET    /health/ready                              200   200    200   200   200
  GET    /organisation                              200   200    200   200   200

  POST   /auth/register                             201   201    201   201   201
  POST   /auth/login                                200   200    200   200   200
  POST   /auth/wechat                               201   201    201   201   201
  POST   /auth/mail-codes                           201   201    201   201   201
  POST   /auth/mail-codes/{id}/sign-in              200   200    200   200   200
  POST   /auth/console                              200   200    200   200   200
  POST   /auth/refresh-token                        401   200    200   200   200
  POST   /auth/logout                               401   204    204   204   204

  GET    /users                                     401   200    200   200   200
  GET    /users/{idOrUsername}                      401   200    200   200   200
  GET    /users/me                                  401   200    200   200   200
  PATCH  /users/me                                  401   200    200   200   200
  DELETE /users/me                                  401   204    204   204   204
  GET    /users/me/export                           401   200    200   200   200
  PUT    /users/me/password                         401   200    200   200   200
  GET    /users/me/sessions                         401   200    200   200   200
  DELETE /users/me/sessions/{id}                    401   204    404   404   404
  GET    /users/me/identities                       401   200    200   200   200
  POST   /users/me/identities/wechat                401   201    201   201   201
  GET    /users/me/identities/{id}                  401   200    404   404   404
  DELETE /users/me/identities/{id}                  401   204    404   404   404
  POST   /users/me/identities/{id}                  401   200    200   200   200
  POST   /users/me/merge                            401   200    200   200   200
  GET    /users/me/grants                           401   200    200   200   200
  DELETE /users/me/grants/{id}                      401   204    404   404   404
  POST   /users/me/email/accept                     401   200    409   409   409
  POST   /users/me/email/refuse                     401   200    409   409   409

  GET    /users/me/notifications                    401   200    200   200   200
  PATCH  /users/me/notifications/{id}               401   200    404   404   404
  POST   /users/me/notifications/read               401   204    204   204   204
  GET    /users/me/notification-settings            401   200    200   200   200
  PATCH  /users/me/notification-settings            401   200    200   200   200
  GET    /users/me/wechat-subscriptions             401   200    200   200   200
  POST   /users/me/wechat-subscriptions             401   200    200   200   200

  GET    /auth/scans/{scene}                        401   200    200   200   200
  POST   /auth/scans/{scene}/confirm                401   204    204   204   204
  POST   /auth/scans/{scene}/decline                401   204    204   204   204

  GET    /users/me/second-factor                    401   200    200   200   200
  POST   /users/me/second-factor                    401   200    200   200   200
  DELETE /users/me/second-factor                    401   204    204   204   204
  POST   /users/me/second-factor/confirm            401   200    409   409   409
  POST   /users/me/second-factor/recovery-codes     401   200    409   409   409

  GET    /users/me/passkeys                         401   200    200   200   200
  POST   /users/me/passkeys/options                 401   200    200   200   200
  POST   /users/me/passkeys                         401   201    422   422   422
  PATCH  /users/me/passkeys/{id}                    401   200    404   404   404
  DELETE /users/me/passkeys/{id}                    401   204    404   404   404

  GET    /api-keys                                  401   200    200   200   200
  POST   /api-keys                                  401   201    201   201   201
  GET    /api-keys/{id}                             401   200    404   404   404
  DELETE /api-keys/{id}                             401   204    404   404   404

  POST   /users/me/avatar                           401   200    200   200   200
  DELETE /users/me/avatar                           401   204    204   204   204
  POST   /uploads                                   401   201    201   201   201
  PUT    /uploads/{id}                              204   204    204   204   204

  POST   /requests                                  201   201    201   201   201
  GET    /requests                                  401   200    200   200   200
  GET    /requests/{id}                             401   200    404   200   200
  DELETE /requests/{id}                             401   403    403   403   204
  POST   /requests/{id}/complete                    401   200    404   404   404
  POST   /requests/{id}/approve                     401   403    403   200   200
  POST   /requests/{id}/reject                      401   403    403   200   200

  GET    /users/me/timetable                        401   200    403   403   403
  GET    /users/me/timetable-sources                401   200    200   200   200
  PUT    /users/me/timetable-feed                   401   200    200   200   200
  DELETE /users/me/timetable-feed                   401   204    204   204   204
  DELETE /users/me/ucl-api                          401   204    204   204   204
  GET    /users/me/card                             401   200    403   403   403
  POST   /card-checks                               401   403    403   200   200

  GET    /tiers                                     200   200    200   200   200
  POST   /tiers                                     401   403    403   403   201
  GET    /tiers/{code}                              200   200    200   200   200
  PATCH  /tiers/{code}                              401   403    403   403   200
  DELETE /tiers/{code}                              401   403    403   403   204
  POST   /tiers/{code}/fold                         401   403    403   403   200
  GET    /users/me/memberships                      401   200    200   200   200
  GET    /accounts/{id}/memberships                 401   403    403   200   200
  POST   /membership-grants                         401   403    403   200   200
  POST   /membership-grants/preview                 401   403    403   200   200
  POST   /request-decisions                         401   403    403   200   200
  POST   /request-decisions/preview                 401   403    403   200   200

  GET    /doors                                     401   403    403   200   200
  POST   /doors                                     401   403    403   201   201
  GET    /doors/{id}                                401   403    403   200   200
  PATCH  /doors/{id}                                401   403    403   200   200
  DELETE /doors/{id}                                401   403    403   204   204
  GET    /doors/{id}/entries                        401   403    403   200   200
  POST   /doors/{id}/entries                        401   403    403   200   200
  DELETE /doors/{id}/entries/{entryId}              401   403    403   204   204

  GET    /accounts                                  401   403    403   200   200
  POST   /accounts                                  401   403    403   201   201
  GET    /accounts/{id}                             401   403    403   200   200
  PATCH  /accounts/{id}                             401   403    403   200   200
  DELETE /accounts/{id}                             401   403    403   204   204
  GET    /accounts/{id}/profile                     401   403    403   200   200
  PATCH  /accounts/{id}/profile                     401   403    403   200   200
  DELETE /accounts/{id}/avatar                      401   403    403   204   204
  DELETE /accounts/{id}/second-factor               401   403    403   403   204
  GET    /accounts/{id}/sessions                    401   403    403   200   200
  POST   /accounts/{id}/sessions                    401   403    403   403   201
  DELETE /accounts/{id}/sessions                    401   403    403   204   204
  DELETE /accounts/{id}/sessions/{sessionId}        401   403    403   204   204
  GET    /audit-events                              401   403    403   200   200
  GET    /content-reviews                           401   403    403   200   200
  POST   /content-decisions                         401   403    403   200   200
  POST   /account-imports                           401   403    403   200   200
  POST   /account-imports/columns                   401   403    403   200   200
  GET    /statistics                                401   403    403   200   200
  GET    /request-logs                              401   200    200   200   200
  GET    /request-logs/{requestId}                  401   200    404   200   200

  GET    /oauth-clients                             401   403    403   403   200
  POST   /oauth-clients                             401   403    403   403   201
  GET    /oauth-clients/{id}                        401   403    403   403   200
  PATCH  /oauth-clients/{id}                        401   403    403   403   200
  DELETE /oauth-clients/{id}                        401   403    403   403   204
  POST   /oauth-clients/{id}/secret                 401   403    403   403   200
  GET    /members                                      401   403    403   403   403
  GET    /members/{sub}                                401   403    403   403   403

  GET    /groups                                       401   403    403   200   200
  POST   /groups                                       401   403    403   403   201
  GET    /groups/{id}                                  401   403    403   200   200
  PATCH  /groups/{id}                                  401   403    403   403   200
  DELETE /groups/{id}                                  401   403    403   403   204
  GET    /groups/{id}/members                          401   403    403   200   200
  PUT    /groups/{id}/members/{userId}                 401   403    403   403   200
  DELETE /groups/{id}/members/{userId}                 401   403    403   403   204

  GET    /webhooks                                     401   403    403   403   200
  POST   /webhooks                                     401   403    403   403   201
  GET    /webhooks/{id}                                401   403    403   403   200
  PATCH  /webhooks/{id}                                401   403    403   403   200
  DELETE /webhooks/{id}                                401   403    403   403   204
  POST   /webhooks/{id}/secret                         401   403    403   403   200
  POST   /webhooks/{id}/test                           401   403    403   403   200
  GET    /webhooks/{id}/deliveries                     401   403    403   403   200
  POST   /webhooks/{id}/deliveries/{deliveryId}/retry  401   403    403   403   200

  GET    /system                                    401   403    403   403   200
  GET    /system/findings                           401   403    403   403   200
  POST   /system/backups                            401   403    403   403   201
  GET    /system/jobs                               401   403    403   403   200
  POST   /system/jobs/retry                         401   403    403   403   204
  POST   /system/jobs/{id}/retry                    401   403    403   403   204
  DELETE /system/jobs/{id}                          401   403    403   403   204

  PUT    /session                                   201   403    403   403   403
  GET    /session                                   401   200    200   200   200
  DELETE /session                                   401   204    204   204   204
  PUT    /session/account                           201   403    403   403   403
  GET    /session/account                           401   200    200   200   200
  PATCH  /session/account                           401   200    200   200   200
  DELETE /session/account                           401   204    204   204   204
  GET    /session/account/profile                   401   200    200   200   200
  PATCH  /session/account/profile                   401   200    200   200   200
`;

const rows = TABLE.trim()
  .split(/\n+/)
  .slice(1)
  .map((line) => line.trim().split(/ +/))
  .map(([method, path, ...statuses]) => ({ name: `${method} ${path}`, statuses: statuses.map(Number) }));
const nameOf = ({ method, path }) => `${method} ${path}`;

const { sendExample } = useExamples();

it('has one row for each operation', () => {
  expect(rows.map(({ name }) => name).sort()).toEqual(operations.map(nameOf).sort());
});

it.each(rows)('$name', async ({ name, statuses }) => {
  const operation = operations.find((candidate) => nameOf(candidate) === name);
  const answers: string[] = [];
  for (const who of CALLERS) answers.push(`${who} ${(await sendExample(operation, who)).status}`);
  expect(answers).toEqual(CALLERS.map((who, column) => `${who} ${statuses[column]}`));
});
