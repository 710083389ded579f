import { MINUTE, SECOND } from '../platform/time';

const KB = 1024;
const MB = 1024 * KB;

export const LIMITS = {
  bodyBytes: 100 * KB,
  bodyDepth: 20,
  formFields: 1000,
  inlineFileBytes: 10 * MB,
  stagedFileBytes: 50 * MB,
  headerBytes: 16 * KB,
  headerTime: 20 * SECOND,
  bodyTime: 30 * SECOND,
  fileTime: 5 * MINUTE,
} as const;
