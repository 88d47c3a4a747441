// What is drawn around a picture: axes, scale, colour bar and mark. Lengths here are in CSS pixels.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { figure, placeText } from '../../../kernels/support/text.ts';
import type { Vec3 } from '../../../kernels/values.ts';
import { basisOf, inRadii, pixelsPerRadius, project, radiusOf } from '../drawing/camera.ts';
import type { ColourScale } from '../drawing/colour-scale.ts';
import { placeIn } from '../drawing/frame.ts';
import { type Palette, RAMP } from '../drawing/palette.ts';
import { drawMark, drawScaleBar, label, type Pen, type Size } from '../drawing/pen.ts';
import type { Picture } from '../render/shot.ts';

function line(pen: Pen, [x0, y0]: readonly number[], [x1, y1]: readonly number[]): void {
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

/** The edges of the bounds that lie behind what is inside, or those in front. */
function drawEdges(pen: Pen, size: Size, { shot, bounds }: Picture, palette: Palette, inFront: boolean): void {
  const { toward } = basisOf(shot.camera);
  const corner = (bits: number) =>
    project(
      shot.camera,
      size,
      inRadii(
        bounds,
        placeIn(
          bounds,
          vec3((axis) => (bits >> axis) & 1),
        ),
      ),
    );
  Object.assign(pen, { strokeStyle: palette.muted, lineWidth: 0.75, globalAlpha: 0.6 });
  for (let bits = 0; bits < 8; bits++) {
    for (const along of [0, 1, 2].filter((axis) => !((bits >> axis) & 1))) {
      const faces = (axis: number) => axis === along || toward[axis] > 0 === Boolean((bits >> axis) & 1);
      if ([0, 1, 2].every(faces) === inFront) line(pen, corner(bits), corner(bits | (1 << along)));
    }
  }
  pen.globalAlpha = 1;
}

function drawAxes(pen: Pen, size: Size, { shot }: Picture, palette: Palette): void {
  const { right, up } = basisOf(shot.camera);
  const end = (axis: number, length: number) => [28 + length * right[axis], size.height - 26 - length * up[axis]];
  Object.assign(pen, { strokeStyle: palette.paper, lineWidth: 4 });
  for (const axis of [0, 1, 2]) line(pen, end(axis, 0), end(axis, 16));
  [palette.pinhole, palette.piece, palette.pore].forEach((colour, axis) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.5 });
    line(pen, end(axis, 0), end(axis, 16));
    const [x, y] = end(axis, 23);
    if (Math.hypot(right[axis], up[axis]) > 0.2) label(pen, palette, 'xyz'[axis], x, y, 'center');
  });
}

function drawColourBar(pen: Pen, size: Size, scale: ColourScale, palette: Palette): void {
  const [x, top, height] = [size.width - 18, 28, Math.min(160, size.height - 76)];
  const gradient = pen.createLinearGradient(0, top + height, 0, top);
  RAMP.forEach((colour, i) => gradient.addColorStop(i / (RAMP.length - 1), colour));
  pen.fillStyle = gradient;
  pen.fillRect(x, top, 10, height);
  label(pen, palette, scale.label, x + 10, top - 16, 'right');
  for (const share of [0, 0.5, 1]) {
    const beyond = share === 0 && scale.under ? '≤ ' : share === 1 && scale.over ? '≥ ' : '';
    const text = beyond + figure(scale.low + share * (scale.high - scale.low), 3);
    label(pen, palette, text, x - 5, top + (1 - share) * height, 'right');
  }
}

/** Draws a picture with all that explains it. */
export function drawScene(pen: Pen, size: Size, picture: Picture, palette: Palette, mark?: Vec3, unit?: string): void {
  const { shot, bounds, boxed, colours, caveat, image } = picture;

  if (boxed) drawEdges(pen, size, picture, palette, false);
  // While a pane is resized, the last picture keeps its shape until the next comes.
  const fit = Math.min(size.width, size.height) / Math.min(shot.width, shot.height);
  const [width, height] = [shot.width * fit, shot.height * fit];
  pen.drawImage(image, (size.width - width) / 2, (size.height - height) / 2, width, height);
  if (boxed) drawEdges(pen, size, picture, palette, true);
  if (mark) drawMark(pen, project(shot.camera, size, inRadii(bounds, mark)), palette);
  drawAxes(pen, size, picture, palette);
  drawScaleBar(pen, size, pixelsPerRadius(shot.camera, size) / radiusOf(bounds), palette, unit);
  if (colours) drawColourBar(pen, size, colours, palette);
  const notes = [mark && `Mark at ${placeText(mark)} mm`, caveat];
  notes.filter((note) => note !== undefined).forEach((note, i) => label(pen, palette, note, 10, 12 + 14 * i, 'left'));
}
