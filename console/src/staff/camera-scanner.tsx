import { Button, Stack, Text } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { t } from '../language';

/** Not in every browser, and so not in TypeScript's library. */
declare const BarcodeDetector:
  | (new (options: { formats: string[] }) => {
      detect(video: HTMLVideoElement): Promise<{ rawValue: string }[]>;
    })
  | undefined;

async function scan(
  video: HTMLVideoElement,
  stop: AbortSignal,
  onCode: (code: string) => void,
): Promise<void> {
  const detector = new BarcodeDetector!({ formats: ['qr_code'] });
  const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: 'environment' } });
  try {
    video.srcObject = stream;
    if (!stop.aborted) await video.play();
    let last: string | undefined;
    while (!stop.aborted) {
      const code = (await detector.detect(video))[0]?.rawValue;
      // A card stays in view for many frames.
      if (code && code !== last) onCode((last = code));
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

export function CameraScanner({ onCode }: { onCode: (code: string) => void }): ReactNode {
  const [state, setState] = useState<'off' | 'on' | 'failed'>('off');
  const video = useRef<HTMLVideoElement>(null);
  useEffect(() => {
    if (state !== 'on' || !video.current) return;
    const stop = new AbortController();
    scan(video.current, stop.signal, onCode).catch(() => stop.signal.aborted || setState('failed'));
    return () => stop.abort();
  }, [state, onCode]);
  if (typeof BarcodeDetector === 'undefined') return null;
  return (
    <Stack align="start" gap="xs">
      <Button variant="default" onClick={() => setState(state === 'on' ? 'off' : 'on')}>
        {t(
          state === 'on'
            ? { en: 'Stop the camera', zh: '关闭摄像头' }
            : { en: 'Use the camera', zh: '使用摄像头' },
        )}
      </Button>
      {state === 'on' && <video ref={video} muted playsInline width={280} />}
      {state === 'failed' && (
        <Text role="alert" size="sm">
          {t({
            en: "The camera did not start. Check this site's permissions.",
            zh: '无法打开摄像头，请检查本网站的权限设置。',
          })}
        </Text>
      )}
    </Stack>
  );
}
