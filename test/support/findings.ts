const finding = (level: string) => (found: string, fix?: string) => ({
  level,
  found: expect.stringContaining(found),
  ...(fix !== undefined && { fix: expect.stringContaining(fix) }),
});

/** Matchers for what one of the doctor's checks returns. */
export const [passes, warns, fails] = [finding('ok'), finding('warn'), finding('FAIL')];
