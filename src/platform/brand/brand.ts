import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Settings } from '../config/settings';
import { errorMessage, OperatorError } from '../errors/operator-error';
import type { Params, Text } from '../translations/text';
import { readableOn } from './readable-colour';

const LOGO_TYPES: Readonly<Record<string, string>> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.webp': 'image/webp',
  '.gif': 'image/gif',
  '.svg': 'image/svg+xml',
};
const LARGEST_LOGO = 1024 * 1024;

export const FULL_NAME: Text = {
  en: 'UCL Chinese Students and Scholars Association',
  zh: '伦敦大学学院中国学生学者联合会',
};

/** Whose server this is, on pages, in mail and in the console. */
@Injectable()
export class Brand {
  readonly name: Text;
  readonly fullName: Text;
  /** For `{org}` in English texts, and `{orgZh}` or the familiar `{society}` in Chinese ones. */
  readonly params: Params;
  readonly colour: string;
  readonly colourOnDark: string;
  readonly logo: { readonly type: string; readonly bytes: Buffer } | null;
  readonly logoUrl: string | null;
  readonly privacyUrl: string | null;
  readonly homeUrl: string;
  readonly consoleUrl: string;

  constructor({
    organisationName,
    organisationNameZh,
    brandColour,
    logoFile,
    privacyUrl,
    publicUrl,
  }: Settings) {
    const [en, zh] = [organisationName, organisationNameZh ?? organisationName];
    this.name = { en: en ?? 'UCLCSSA', zh: zh ?? 'UCLCSSA' };
    this.fullName = { en: en ?? FULL_NAME.en, zh: zh ?? FULL_NAME.zh };
    this.params = { org: this.name.en, orgZh: this.name.zh, society: zh ?? '学联' };
    this.colour = readableOn('#f5f3f7', brandColour);
    this.colourOnDark = readableOn('#2e2e2e', brandColour);
    this.logo = logoFile ? readLogo(logoFile) : null;
    this.logoUrl = this.logo && `${publicUrl}/organisation/logo`;
    this.privacyUrl = privacyUrl ?? null;
    this.homeUrl = `${publicUrl}/`;
    this.consoleUrl = `${publicUrl}/console/`;
  }
}

function readLogo(path: string): Brand['logo'] {
  try {
    const type = LOGO_TYPES[extname(path).toLowerCase()];
    if (!type || statSync(path).size > LARGEST_LOGO)
      throw new Error('use a PNG, JPEG, WebP, GIF or SVG file of at most 1 MB.');
    return { type, bytes: readFileSync(path) };
  } catch (error) {
    throw new OperatorError(`Cannot use LOGO_FILE: ${errorMessage(error)}`);
  }
}
