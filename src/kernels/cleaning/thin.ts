import { PointTree } from '../clouds/point-tree.ts';
import type { AtPlace } from '../geometry/coarse-map.ts';
import { keptPoints } from '../geometry/kept-points.ts';
import { part, type Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';

/** Exactly `count` of the points, each choice of that many being as likely as any other. */
export function thinnedAtRandom(positions: Float64Array, count: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  let wanted = count;
  return keptPoints(positions, (i) => random() * (positions.length / 3 - i) < wanted && wanted-- > 0);
}

/** Points no two of which are nearer than `spacing`, while each that goes is nearer than that to one that stays. */
export function thinnedToSpacing(positions: Float64Array, spacing: number | AtPlace, progress: Progress): Float64Array {
  const tree = new PointTree(positions, 1, part(progress, 0, 0.6));
  const [p, kept] = [tree.positions, new Uint8Array(tree.origins.length)];
  for (let i = 0; i < kept.length; i++) {
    if (i % 4096 === 0) progress(0.6 + (0.4 * i) / kept.length);
    if (tree.hidden[i]) continue;
    kept[tree.origins[i]] = 1;
    tree.hideAround(i, typeof spacing === 'number' ? spacing : spacing(p[3 * i], p[3 * i + 1], p[3 * i + 2]));
  }
  return keptPoints(positions, (i) => kept[i] === 1);
}
