import S3rver from 's3rver';
import { freePort, scratchFolder } from './resources';

/** A bucket on s3rver, for the enclosing `describe` or the whole file. */
export function useBucket() {
  const settings = {
    S3_ENDPOINT: '',
    S3_BUCKET: 'club',
    S3_ACCESS_KEY_ID: 'S3RVER',
    S3_SECRET_ACCESS_KEY: 'S3RVER',
  };
  let server;
  beforeAll(async () => {
    const port = await freePort();
    settings.S3_ENDPOINT = `http://127.0.0.1:${port}`;
    const options = { address: '127.0.0.1', port, silent: true, directory: scratchFolder() };
    await (server = new S3rver({ ...options, configureBuckets: [{ name: 'club' }] })).run();
  });
  afterAll(() => {
    const closing = server.close();
    server.httpServer.closeAllConnections();
    return closing;
  });
  return settings;
}
