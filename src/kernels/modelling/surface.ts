// The mesh of a solid, as a stream.

import { joined } from '../geometry/arrange.ts';
import { boundsOf, hullOf, stepsOf } from '../geometry/lattice.ts';
import { outlineProgram, programOf } from '../implicit/program.ts';
import { putSlab, solidBits } from '../implicit/sample.ts';
import { grows } from '../implicit/terms.ts';
import { Boundary, type Planes, planesOfGrid } from '../meshing/mesh.ts';
import type { MeshPiece } from '../meshing/stream.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Box, Grid, Implicit, Solid, Sublevel, SurfaceFigures } from '../values.ts';

export type Sampled = Sublevel<Grid | Implicit>;

/** A mesh that is this near to the volume of its solid is left as it is. */
const NEAR_ENOUGH = 0.005;
/** In steps. Any farther, and vertices would pile up at the samples. */
const MOST_SWELL = 0.25;
const MOST_TRIES = 3;

export function planesOf({ field, c }: Sampled, progress: Progress, swell = 0): Planes {
  if (field.kind === 'grid') return planesOfGrid(field, c, 1, progress);
  const bits = field.kept?.c === c ? field.kept.bits : solidBits(field, c, progress);
  const bodyProgram = programOf(({ body }) => body, c, swell);
  const put: Planes['put'] = (arena, from, to) => [
    putSlab(arena, field, bodyProgram, { lattice: field, from, to }, 'values'),
    putSlab(arena, field, outlineProgram, { lattice: field, from, to }, 'values'),
  ];
  return { shape: field.shape, box: field.box, pad: 0, bits, level: 0, put };
}

export function boundaryOf(solid: Sampled, progress: Progress, swell = 0): Boundary {
  return new Boundary(planesOf(solid, part(progress, 0, 0.5), swell), solid.construction, part(progress, 0.5, 1));
}

/** Six times the volume under a piece's triangles, from the height `floor`, and twice their area. */
function sumsOf({ positions, triangles }: MeshPiece, vertex: number, before: Float64Array, floor: number) {
  const p = joined(Float64Array, [before, positions]);
  const first = 3 * vertex - before.length;
  let [volume, area] = [0, 0];
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t] - first;
    const b = 3 * triangles[t + 1] - first;
    const c = 3 * triangles[t + 2] - first;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    volume += z * (p[a + 2] + p[b + 2] + p[c + 2] - 3 * floor);
    area += Math.sqrt(x * x + y * y + z * z);
  }
  return { volume, area, own: p.subarray(before.length) };
}

/** Goes through a solid's mesh without holding it. */
export function measured(solid: Sampled, progress: Progress, swell = 0): SurfaceFigures {
  const boundary = boundaryOf(solid, part(progress, 0, 0.2), swell);
  let [volume, area, before] = [0, 0, new Float64Array()];
  const measure = (piece: MeshPiece, vertex: number): Box[] => {
    const sums = sumsOf(piece, vertex, before, solid.field.box.min[2]);
    [volume, area, before] = [volume + sums.volume / 6, area + sums.area / 2, sums.own];
    return before.length > 0 ? [boundsOf(before)] : [];
  };
  const box = hullOf(...[...boundary.read(measure, part(progress, 0.2, 1))].flat());
  return { ...boundary.counts, volume, area, box, swell };
}

/**
 * The mesh that has a solid's volume. Flat triangles between points of a round strut cut its sides off, by 2% at six
 * steps across, so the walls of a formula are moved outward by the little that makes up for it. A grid is its mesh.
 */
export function surfaceOf(solid: Solid, progress: Progress): SurfaceFigures {
  const { field, surface } = solid;
  if (surface) return surface;
  let best = measured(solid, part(progress, 0, 0.5));
  const missOf = ({ volume }: SurfaceFigures) => Math.abs(volume / solid.volume - 1);
  if (field.kind === 'grid' || !grows(field.body) || missOf(best) < NEAR_ENOUGH) return best;
  const most = MOST_SWELL * Math.min(...stepsOf(field));
  for (let tries = 0, rate = best.area; tries < MOST_TRIES && missOf(best) > NEAR_ENOUGH / 2; tries++) {
    const swell = Math.max(-most, Math.min(most, best.swell + (solid.volume - best.volume) / rate));
    const next = measured(solid, part(progress, 1 - 0.5 ** (tries + 1), 1 - 0.5 ** (tries + 2)), swell);
    if (!(missOf(next) < missOf(best))) break;
    [rate, best] = [(next.volume - best.volume) / (swell - best.swell), next];
  }
  return best;
}
