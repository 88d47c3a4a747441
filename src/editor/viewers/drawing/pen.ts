// Drawing on 2D canvases, in CSS pixels.

import { figure } from '../../../kernels/support/text.ts';
import { FIGURE_FONT, type Palette, TYPE_UNITS } from './palette.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export type Pen = CanvasRenderingContext2D;

/** Clears a canvas and gives it `density` pixels to each CSS pixel. */
export function penFor(canvas: HTMLCanvasElement, { width, height }: Size, density = devicePixelRatio): Pen {
  canvas.width = Math.max(1, Math.round(width * density));
  canvas.height = Math.max(1, Math.round(height * density));
  // Drawn on the processor: an accelerated canvas would wait here for the 3D views, for seconds on a slow device.
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('The browser has no memory left for a picture.');
  pen.scale(density, density);
  return Object.assign(pen, { imageSmoothingQuality: 'high', lineJoin: 'round', lineCap: 'round' });
}

/** Text with a halo, legible over anything. */
export function label(pen: Pen, palette: Palette, text: string, x: number, y: number, align: CanvasTextAlign): void {
  Object.assign(pen, { font: `${TYPE_UNITS}px ${FIGURE_FONT}`, textAlign: align, textBaseline: 'middle' });
  Object.assign(pen, { strokeStyle: palette.paper, fillStyle: palette.ink, lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** A bar of a round length in the bottom right corner. */
export function drawScaleBar(
  pen: Pen,
  { width, height }: Size,
  pixelsPerUnit: number,
  palette: Palette,
  unit = 'mm',
): void {
  const most = 64 / pixelsPerUnit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const bar = [width - 10 - length * pixelsPerUnit, height - 11, length * pixelsPerUnit, 2] as const;
  label(pen, palette, `${figure(length, 2)} ${unit}`, bar[0] - 6, height - 10, 'right');
  pen.strokeRect(...bar);
  pen.fillRect(...bar);
}

export function drawMark(pen: Pen, [x, y]: readonly number[], palette: Palette): void {
  pen.beginPath();
  pen.arc(x, y, 12, 0, 2 * Math.PI);
  pen.moveTo(x + 1, y);
  pen.arc(x, y, 1, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: '#ffffff', lineWidth: 5 }).stroke();
  Object.assign(pen, { strokeStyle: palette.mark, lineWidth: 2.5 }).stroke();
}
