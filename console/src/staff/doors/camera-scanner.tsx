import { Button, Stack, Text } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { t } from '../../language';
import { scan } from './scan';

export function CameraScanner({ onCode }: { onCode: (code: string) => void }): ReactNode {
  const [state, setState] = useState<'off' | 'on' | 'failed'>('off');
  const video = useRef<HTMLVideoElement>(null);
  useEffect(() => {
    if (state !== 'on' || !video.current) return;
    const stop = new AbortController();
    scan(video.current, stop.signal, onCode).catch(() => stop.signal.aborted || setState('failed'));
    return () => stop.abort();
  }, [state, onCode]);
  return (
    <Stack gap="xs" maw="32rem">
      <Button variant="default" onClick={() => setState(state === 'on' ? 'off' : 'on')}>
        {t(
          state === 'on'
            ? { en: 'Stop the camera', zh: '关闭摄像头' }
            : { en: 'Use the camera', zh: '使用摄像头' },
        )}
      </Button>
      {state === 'on' && <video className="camera" ref={video} muted playsInline />}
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
