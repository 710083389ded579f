import { api } from './api';
import { say } from './language';

export interface Brand {
  name: string;
  colour: string;
  logoUrl: string | null;
  privacyUrl: string | null;
}

const KEY = `brand:${say('en', 'zh')}`;
const UNKNOWN: Brand = { name: '', colour: '#576b95', logoUrl: null, privacyUrl: null };

let fetching: Promise<Brand> | undefined;

/** As at the last launch, so that a page has its colour at once. */
export const knownBrand = (): Brand => wx.getStorageSync<Brand | ''>(KEY) || UNKNOWN;

/** Asks once a launch. No page fails for want of it. */
export function currentBrand(): Promise<Brand> {
  return (fetching ??= api.getOrganisation().then(
    ({ data: { name, nameZh, colour, logoUrl, privacyUrl } }) => {
      const brand = { name: say(name, nameZh), colour, logoUrl, privacyUrl };
      wx.setStorageSync(KEY, brand);
      return brand;
    },
    () => {
      fetching = undefined;
      return knownBrand();
    },
  ));
}
