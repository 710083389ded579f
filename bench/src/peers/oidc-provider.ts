import Provider from 'oidc-provider';

// The library alone, with its own memory store and one client: no database, log or throttle.

const { HOST, PORT, CLIENT_ID = '', CLIENT_SECRET, SCOPE = '' } = process.env;

new Provider(`http://${HOST}:${PORT}`, {
  clients: [
    {
      client_id: CLIENT_ID,
      client_secret: CLIENT_SECRET,
      grant_types: ['client_credentials'],
      response_types: [],
      scope: SCOPE,
    },
  ],
  scopes: [SCOPE],
  routes: { token: '/oauth/token' },
  ttl: { ClientCredentials: 3600 },
  features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
}).listen(Number(PORT), HOST);
