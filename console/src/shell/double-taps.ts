const SOON = 400;
const NEAR = 30;

/**
 * Drops the second tap of two on a button, wherever it lands: by then the first may have put a dialog or
 * another row under the finger.
 */
export function ignoreDoubleTaps(): void {
  let isTouch = false;
  let pressed: MouseEvent | null = null;
  addEventListener('pointerdown', ({ pointerType }) => (isTouch = pointerType === 'touch'), true);
  addEventListener(
    'click',
    (click) => {
      // From the keyboard, or a script.
      if (click.detail === 0) return;
      // Not every phone counts taps in `detail`.
      if (pressed && (isTouch ? follows(click, pressed) : click.detail === 2)) {
        click.preventDefault();
        click.stopPropagation();
      } else pressed = click.target instanceof Element && click.target.closest('button') ? click : null;
    },
    true,
  );
}

function follows(second: MouseEvent, first: MouseEvent): boolean {
  const distance = Math.hypot(second.clientX - first.clientX, second.clientY - first.clientY);
  return second.timeStamp - first.timeStamp < SOON && distance < NEAR;
}
