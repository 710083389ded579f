type Rgb = readonly number[];

/** WCAG's least for text. */
const LEAST_CONTRAST = 4.5;

export function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

function luminance(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb.map((part) =>
    part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The colour itself if it can be read on `background`, and otherwise the nearest shade or tint of it that can. */
export function readableOn(background: string, colour: string): string {
  const behind = luminance(rgbOf(background)) + 0.05;
  const extreme = behind > 0.5 ? 0 : 255;
  for (let share = 0; ; share += 0.02) {
    const rgb = rgbOf(colour).map((part) => Math.round(part + (extreme - part) * Math.min(share, 1)));
    const own = luminance(rgb) + 0.05;
    if (Math.max(own / behind, behind / own) >= LEAST_CONTRAST)
      return `#${rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
  }
}
