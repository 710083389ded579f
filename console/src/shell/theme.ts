import { createTheme, type CSSVariablesResolver, DEFAULT_THEME } from '@mantine/core';

export const theme = createTheme({
  primaryColor: 'ucl',
  // The darkest shades, so that white text on any filled button has enough contrast.
  primaryShade: 9,
  colors: {
    ...DEFAULT_THEME.colors,
    ucl: [
      '#f6effa',
      '#eadcf3',
      '#d5b8e6',
      '#bf91d9',
      '#ab70cd',
      '#9a56c3',
      '#8840b3',
      '#742b9f',
      '#62178b',
      '#500778',
    ],
  },
  defaultRadius: 'md',
  respectReducedMotion: true,
  fontFamily:
    'system-ui, -apple-system, "Segoe UI", "PingFang SC", "Microsoft YaHei", "Noto Sans CJK SC", sans-serif',
});

/** The library's own greys and red are too faint for WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: { '--door-admitted': '#1b7332' },
  dark: {},
  light: {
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
});
