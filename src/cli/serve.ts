import { loadEnvironment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { stopOnSignal } from './stop-on-signal';
import { tuneMemory } from './tune-memory';

export async function serve(): Promise<void> {
  const settings = new Settings(loadEnvironment());
  tuneMemory();
  const { startServer } = await import('../server.js');
  const server = await startServer(settings);
  stopOnSignal(() => server.close());

  // Printed, not logged: logs are kept and shipped.
  if (server.generatedAdmin) {
    const { login, password } = server.generatedAdmin;
    console.log(
      `The first admin has been created. This is shown only once.\n  login:    ${login}\n  password: ${password}`,
    );
  }
  console.log(
    `uclcssa-api is ready at ${settings.publicUrl} (console: ${settings.publicUrl}/console/, Swagger UI: ${settings.publicUrl}/docs)`,
  );
}
