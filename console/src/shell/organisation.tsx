import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { t, type Words } from '../language';
import { ORGANISATION } from '../page-settings';

const { name, nameZh, colour, logoUrl, privacyUrl } = ORGANISATION;

export const ORGANISATION_NAME: Words = { en: name, zh: nameZh };

export function brandTheTab(): void {
  document.title = t(ORGANISATION_NAME);
  document.querySelector('meta[name=theme-color]')?.setAttribute('content', colour);
  if (logoUrl) document.querySelector('link[rel=icon]')?.setAttribute('href', logoUrl);
}

/** Always beside the name, so it needs no text of its own. */
export function Logo({ height }: { height: number }): ReactNode {
  return logoUrl && <img className="logo" src={logoUrl} alt="" style={{ height, maxWidth: height * 2 }} />;
}

export function PrivacyLink(): ReactNode {
  return (
    privacyUrl && (
      <Anchor href={privacyUrl} target="_blank" rel="noreferrer" size="sm" p="sm">
        {t({ en: 'Privacy notice', zh: '隐私政策' })}
      </Anchor>
    )
  );
}
