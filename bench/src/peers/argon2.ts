import { parentPort, workerData } from 'node:worker_threads';
import { verifySync } from '@node-rs/argon2';

// One thread that does nothing but verify, and then reports its rate.

const { hash, password, seconds } = workerData as { hash: string; password: string; seconds: number };

const start = performance.now();
let verified = 0;
for (; performance.now() - start < seconds * 1000; verified++) {
  if (!verifySync(hash, password)) throw new Error('The password does not match its hash.');
}
parentPort?.postMessage((verified * 1000) / (performance.now() - start));
