/** Each folder of `src`, with the others that it may import. */
const BASE = ['http', 'upstream', 'platform'];
const MAY_IMPORT = {
  platform: [],
  upstream: ['platform'],
  http: ['upstream', 'platform'],
  users: BASE,
  auth: ['users', ...BASE],
  avatars: ['users', ...BASE],
  notifications: ['users', ...BASE],
  memberships: ['notifications', 'users', ...BASE],
  requests: ['memberships', 'notifications', 'auth', 'users', ...BASE],
  admin: ['requests', 'memberships', 'notifications', 'avatars', 'auth', 'users', ...BASE],
  groups: ['users', ...BASE],
  webhooks: ['oauth', 'groups', 'users', ...BASE],
  oauth: ['groups', 'requests', 'auth', 'users', ...BASE],
  campus: ['memberships', 'notifications', 'requests', 'auth', 'users', ...BASE],
  'mini-program': ['notifications', 'avatars', 'auth', 'users', ...BASE],
  hoodie: ['requests', 'auth', 'users', ...BASE],
  operations: ['notifications', 'avatars', 'auth', ...BASE],
};

module.exports = {
  forbidden: [
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `imports-of-${folder}`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'folder-is-listed-above',
      severity: 'error',
      from: { path: '^src/[^/]+/', pathNot: `^src/(cli|sandbox|${Object.keys(MAY_IMPORT).join('|')})/` },
      to: {},
    },
    {
      name: 'stand-ins-stay-in-the-sandbox',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/(sandbox/|cli/sandbox\\.ts)' },
      to: { path: '^src/sandbox/' },
    },
    {
      name: 'no-development-packages',
      severity: 'error',
      from: { path: '^src/' },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: '\\.spec\\.ts$',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
