import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AwsClient } from 'aws4fetch';
import { eventually, freePort, scratchFolder, unique } from '../support/resources';
import { Program } from '../system/processes';

const PARTS = ['master', 'volume', 'filer', 's3'];
const INSTALL =
  'Install it with "micromamba create -p DIR -c conda-forge seaweedfs", and put DIR/bin on PATH.';

/** A bucket on an S3 server that checks signatures, for the whole file. */
export function useSeaweedfs() {
  const [accessKeyId, secretAccessKey] = [unique(), `${unique()}/+`];
  const settings = {
    S3_ENDPOINT: '',
    S3_BUCKET: 'club',
    S3_ACCESS_KEY_ID: accessKeyId,
    S3_SECRET_ACCESS_KEY: secretAccessKey,
  };
  const ports = {};
  let weed: Program;

  beforeAll(async () => {
    const cwd = scratchFolder();
    const identity = {
      name: 'club',
      credentials: [{ accessKey: accessKeyId, secretKey: secretAccessKey }],
      actions: ['Admin'],
    };
    writeFileSync(join(cwd, 's3.json'), JSON.stringify({ identities: [identity] }));
    for (const part of PARTS)
      for (const option of [`${part}.port`, `${part}.port.grpc`]) ports[option] = await freePort();
    const options = [
      ...[
        '-dir=.',
        '-ip=127.0.0.1',
        '-ip.bind=127.0.0.1',
        '-master.telemetry=false',
        '-master.raftHashicorp',
      ],
      ...['-master.volumeSizeLimitMB=64', '-volume.max=20', '-volume.minFreeSpace=0'],
      ...[
        '-s3',
        '-s3.config=s3.json',
        '-s3.port.iceberg=0',
        '-s3.localSocket=s3.sock',
        '-filer.localSocket=filer.sock',
      ],
      ...Object.entries(ports).map(([option, port]) => `-${option}=${port}`),
    ];
    weed = new Program('weed', ['server', ...options], { cwd }).keep();
    settings.S3_ENDPOINT = `http://127.0.0.1:${ports['s3.port']}`;

    const client = new AwsClient({ accessKeyId, secretAccessKey, service: 's3', retries: 0 });
    const put = (path) =>
      client.fetch(`${settings.S3_ENDPOINT}/${path}`, { method: 'PUT', body: '' }).then(
        ({ ok }) => ok,
        () => false,
      );
    await eventually(async () => weed.ended || (await put('club')), 'SeaweedFS', 90);
    if (weed.ended) throw new Error(`SeaweedFS did not start. ${INSTALL}\n${weed.output.slice(-2000)}`);
  });
  afterAll(async () => {
    // A polite stop waits for many seconds.
    await weed.stop('SIGKILL');
    for (const part of PARTS)
      rmSync(`/tmp/seaweedfs-${part}-grpc-${ports[`${part}.port.grpc`]}.sock`, { force: true });
  });
  return settings;
}
