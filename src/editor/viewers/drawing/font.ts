// The editor's own typeface, so that its layout and figures do not depend on a machine's fonts.

import { INTER_WOFF2 } from './inter.generated.ts';

/** For a file that stands alone. */
export const FONT_FACE_CSS = `@font-face { font-family: Inter; font-weight: 400 700; src: url(data:font/woff2;base64,${INTER_WOFF2}); }`;

/** Comes before any drawing: a canvas neither waits for a font nor draws again when it arrives. */
export async function loadFont(): Promise<void> {
  const bytes = Uint8Array.from(atob(INTER_WOFF2), (byte) => byte.charCodeAt(0));
  const face = new FontFace('Inter', bytes, { weight: '400 700' });
  document.fonts.add(face);
  // A browser that is set to refuse a page's fonts uses its own.
  await face.load().catch(() => {});
}
