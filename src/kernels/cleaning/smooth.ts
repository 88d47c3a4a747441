import { PointTree } from '../clouds/point-tree.ts';
import { part, type Progress } from '../support/progress.ts';
import { distinctOf } from '../triangles/welder.ts';

const NEIGHBOURS = 16;

/**
 * Each point moved to the middle of its neighbours. Besides thinning the layer, that draws a rim's stray points back, so
 * that gaps open again. A patch fitted through the neighbours would leave them where they are.
 */
export function smoothed(points: Float64Array, progress: Progress): Float64Array {
  const distinct = distinctOf(points);
  if (distinct.length <= 3 * NEIGHBOURS) return points;
  const tree = new PointTree(distinct, NEIGHBOURS, part(progress, 0, 0.2));
  const { positions, nearest } = tree;
  const middles = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    if (at % 3072 === 0) progress(0.2 + (0.8 * at) / positions.length);
    tree.search(at / 3);
    for (const near of nearest)
      for (let axis = 0; axis < 3; axis++) middles[at + axis] += positions[3 * near + axis] / NEIGHBOURS;
  }
  return middles;
}
