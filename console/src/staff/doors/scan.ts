const PAUSE = 120;
/** Enough for a card at arm's length, and quick to read on an old phone. */
const LONGEST_SIDE = 800;
/** Frames with no code, after which the same card counts as shown again. */
const GONE = 15;

/** Reads QR codes in script, since Safari has no BarcodeDetector. */
export async function scan(
  video: HTMLVideoElement,
  stop: AbortSignal,
  onCode: (code: string) => void,
): Promise<void> {
  const { default: decode } = await import('qr/decode.js');
  const stream = await navigator.mediaDevices.getUserMedia({
    video: { facingMode: 'environment', width: { ideal: 1280 } },
  });
  const read = (image: ImageData): string | null => {
    try {
      return decode(image);
    } catch {
      return null;
    }
  };
  try {
    if (stop.aborted) return;
    video.srcObject = stream;
    await video.play();
    const context = document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
    let last: string | null = null;
    for (let misses = 0; !stop.aborted; await new Promise((resolve) => setTimeout(resolve, PAUSE))) {
      if (!stream.active) throw new Error('The camera was taken away.');
      const code = video.videoWidth > 0 ? read(frameOf(video, context)) : null;
      // A card stays in view for many frames, and a shaking hand loses a few.
      if (code && (code !== last || misses >= GONE)) onCode((last = code));
      misses = code ? 0 : misses + 1;
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

function frameOf(video: HTMLVideoElement, context: CanvasRenderingContext2D): ImageData {
  const scale = Math.min(1, LONGEST_SIDE / Math.max(video.videoWidth, video.videoHeight));
  const [width, height] = [Math.round(video.videoWidth * scale), Math.round(video.videoHeight * scale)];
  Object.assign(context.canvas, { width, height });
  context.drawImage(video, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}
