import {
  colorsTuple,
  createTheme,
  type CSSVariablesResolver,
  darken,
  lighten,
  luminance,
} from '@mantine/core';
import { ORGANISATION } from '../page-settings';

// The server has made each readable on its background.
const { colour, colourOnDark } = ORGANISATION;

/** As light as white text allows, so that a button stands out from a dark page. */
const buttonOnDark =
  [0.3, 0.2, 0.1].map((share) => lighten(colour, share)).find((each) => luminance(each) < 0.17) ?? colour;

export const theme = createTheme({
  primaryColor: 'brand',
  // The darkest shades, so that white text on any filled button has enough contrast.
  primaryShade: 9,
  colors: { brand: colorsTuple(colour) },
  defaultRadius: 'md',
  respectReducedMotion: true,
  fontFamily:
    'system-ui, -apple-system, "Segoe UI", "PingFang SC", "Microsoft YaHei", "Noto Sans CJK SC", sans-serif',
});

function brand(shades: Record<'button' | 'text' | 'fill' | 'ink', string>): Record<string, string> {
  return {
    '--mantine-color-brand-filled': shades.button,
    '--mantine-color-brand-filled-hover': darken(shades.button, 0.15),
    '--mantine-color-brand-text': shades.text,
    '--mantine-color-anchor': shades.text,
    '--mantine-color-brand-light': shades.fill,
    '--mantine-color-brand-light-hover': shades.fill,
    '--mantine-color-brand-light-color': shades.ink,
    '--brand-mark': shades.text,
    '--brand-fill': shades.fill,
    '--brand-ink': shades.ink,
  };
}

/** The library's own greys and red are too faint for WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: { '--brand': colour, '--brand-deep': darken(colour, 0.3), '--door-admitted': '#1b7332' },
  light: {
    ...brand({ button: colour, text: colour, fill: lighten(colour, 0.88), ink: darken(colour, 0.2) }),
    '--mantine-color-dimmed': '#5f5a66',
    '--mantine-color-placeholder': '#706b77',
    '--mantine-color-error': '#b42318',
    '--page': '#f7f5f9',
    '--plain-fill': '#eeecf1',
    '--plain-ink': '#46414d',
    '--good-fill': '#dcf5e3',
    '--good-ink': '#14602e',
    '--waiting-fill': '#fff0c9',
    '--waiting-ink': '#714b00',
    '--bad-fill': '#fde3e1',
    '--bad-ink': '#9c1c12',
  },
  dark: {
    ...brand({
      button: buttonOnDark,
      text: lighten(colourOnDark, 0.2),
      fill: darken(colourOnDark, 0.6),
      ink: lighten(colourOnDark, 0.75),
    }),
    '--mantine-color-text': '#e6e4e9',
    '--mantine-color-dimmed': '#b0acb6',
    '--mantine-color-placeholder': '#a09ca6',
    '--mantine-color-error': '#ff9b91',
    '--page': '#19181b',
    '--plain-fill': '#3a383e',
    '--plain-ink': '#dddae2',
    '--good-fill': '#173d24',
    '--good-ink': '#9be3b1',
    '--waiting-fill': '#463508',
    '--waiting-ink': '#ffd980',
    '--bad-fill': '#511c18',
    '--bad-ink': '#ffb4ac',
  },
});
