import { strutCount } from '../../../kernels/geometry/parts.ts';
import { figure } from '../../../kernels/support/text.ts';
import { strutLengths } from '../../../kernels/triangles/area.ts';
import type { Box, Mesh } from '../../../kernels/values.ts';
import { radiusOf } from '../drawing/camera.ts';
import { placeIn } from '../drawing/frame.ts';

/** A corner is an end of its strut in radii, the side that it lies on, and the strut's direction. */
export const RIBBON_FLOATS = 7;
/** The end and the side of each corner of a ribbon's two triangles. */
const [ENDS, SIDES] = [
  [0, 0, 1, 0, 1, 1],
  [-1, 1, 1, -1, 1, -1],
];
const MOST_STRUTS = 500_000;

/** A mesh's struts as ribbons, and a half width at which they stay apart. */
export function ribbonsOf(mesh: Mesh, bounds: Box): { corners: Float32Array; radius: number; caveat?: string } {
  const { positions, struts = [] } = mesh;
  const [total, lengths] = [strutCount(mesh), strutLengths(mesh)];
  const count = Math.min(total, MOST_STRUTS);
  const [centre, scale] = [placeIn(bounds, [0.5, 0.5, 0.5]), radiusOf(bounds)];
  const corners = new Float32Array(count * ENDS.length * RIBBON_FLOATS);
  for (let i = 0, at = 0; i < count; i++) {
    const strut = Math.floor((i * total) / count);
    const ends = [3 * struts[2 * strut], 3 * struts[2 * strut + 1]];
    for (let corner = 0; corner < ENDS.length; corner++, at += RIBBON_FLOATS) {
      for (let axis = 0; axis < 3; axis++) {
        corners[at + axis] = (positions[ends[ENDS[corner]] + axis] - centre[axis]) / scale;
        corners[at + 4 + axis] = (positions[ends[1] + axis] - positions[ends[0] + axis]) / (lengths[strut] || 1);
      }
      corners[at + 3] = SIDES[corner];
    }
  }
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / total;
  const caveat = count < total ? `Showing ${figure(count)} of ${figure(total)} struts` : undefined;
  return { corners, radius: Math.min(0.012, (0.08 * meanLength) / scale), caveat };
}
