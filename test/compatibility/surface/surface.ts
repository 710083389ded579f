import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Client } from '../../support/client';
import { apiSurface, discoverySurface } from './api';
import { operationSurfaces } from './operation';
import { sdkSurface } from './sdk';
import type { Surface } from './shape';

/** Of the build in `project`, whose running server `client` calls. `release` is what it will be compared with. */
export async function surfaceOf(project: string, client: Client, release?: Surface): Promise<Surface> {
  const document = execFileSync(process.execPath, [join(project, 'dist/src/main.js'), 'openapi'], {
    maxBuffer: Infinity,
  });
  const surfaces = [
    apiSurface(JSON.parse(document.toString())),
    discoverySurface((await client.get('/.well-known/openid-configuration')).body),
    sdkSurface(join(project, 'sdk/src/index.ts')),
    ...operationSurfaces(project, release),
  ];
  const merged = (key: keyof Surface) => Object.assign({}, ...surfaces.map((surface) => surface[key]));
  return { parts: merged('parts'), shapes: merged('shapes') };
}
