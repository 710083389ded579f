import { conflict, invalid } from '../../platform/errors/faults';
import { badHeader } from '../request/request-faults';

export const badKey = badHeader('Idempotency-Key', {
  en: 'Use 1 to 255 printable ASCII characters.',
  zh: '请使用 1 到 255 个可打印的 ASCII 字符。',
});

export const keyReused = invalid(
  'unique',
  { en: 'This key was already used for a different request.', zh: '此幂等键已用于另一个不同的请求。' },
  { in: 'header', field: 'Idempotency-Key' },
);

export const stillInFlight = {
  ...conflict('request-in-flight', {
    en: 'The first request with this Idempotency-Key is still running. Try again shortly.',
    zh: '使用此幂等键的首个请求仍在处理中，请稍后重试。',
  }),
  retryAfter: 1,
};

export const outcomeUnknown = conflict('outcome-unknown', {
  en: 'The first request with this Idempotency-Key was interrupted, and may have taken effect. Check before you send it with a new key.',
  zh: '使用此幂等键的首个请求被中断，但可能已经生效。请先确认结果，再用新的幂等键发送。',
});
