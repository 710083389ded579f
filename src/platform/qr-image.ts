/** A QR code as a `data:` URL, which a page or a mini-program's `<image>` can show as it is. */
export async function qrImage(text: string): Promise<string> {
  const { toDataURL } = await import('qrcode');
  return toDataURL(text, { margin: 2, scale: 6 });
}
