import { tooManyImages } from './image-faults';
import { ImageQueue } from './image-queue';

const MB = 1024 * 1024;

it.each([
  [200, 0.2 * MB],
  [100, 3 * MB],
  [30, 10 * MB],
])('lets %i images of %i bytes wait, and as many again once they have failed', async (most, bytes) => {
  const queue = new ImageQueue();
  const admit = () => queue.admit(bytes, () => Promise.reject(new Error('Cut off')));
  for (let round = 0; round < 2; round++) {
    const waiting = Promise.allSettled(Array.from({ length: most }, admit));
    expect(admit).toThrow(expect.objectContaining({ faults: [expect.objectContaining(tooManyImages)] }));
    await waiting;
  }
});
