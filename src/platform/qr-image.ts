/** Grey and unfiltered, which halves both the time and the size. The types know only some of the PNG options. */
const PNG: object = { colorType: 0, filterType: 0, deflateLevel: 6, deflateStrategy: 0 };

/** A QR code as a `data:` URL, which a page or a mini-program's `<image>` can show as it is. */
export async function qrImage(text: string): Promise<string> {
  const { toDataURL } = await import('qrcode');
  return toDataURL(text, { margin: 2, scale: 6, rendererOpts: { ...PNG } });
}
