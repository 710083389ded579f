import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Settings } from '../../src/platform/config/settings';
import { freePort, scratchFolder } from '../support/resources';
import { run } from '../system/command';

/** A certificate for loopback from an authority that nothing trusts yet. */
export function privateCertificate() {
  const cwd = scratchFolder();
  const issue = (name: string, ...rest: string[]) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
    execFileSync(
      'openssl',
      ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-out', `${name}.pem`, ...rest],
      { cwd, stdio: 'pipe' },
    );
  };
  issue('authority');
  issue(
    'server',
    '-CA',
    'authority.pem',
    '-CAkey',
    'authority.key',
    '-addext',
    'subjectAltName=DNS:localhost,IP:127.0.0.1',
  );
  const [authority, certFile, keyFile] = [
    join(cwd, 'authority.pem'),
    join(cwd, 'server.pem'),
    join(cwd, 'server.key'),
  ];
  return { authority, certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}

/** One of the doctor's checks, in this process. */
export const examine = (check, environment, ...rest) =>
  check(new Settings({ DATA_DIR: scratchFolder(), ...environment }), ...rest);

/** The command's output, for what only a new process can be given. No server listens at its PUBLIC_URL. */
export const doctor = async (environment, ...args: string[]) =>
  (await run({ PORT: `${await freePort()}`, ...environment }, 'doctor', ...args)).output;
