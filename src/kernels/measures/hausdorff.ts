import { distancesToMesh } from '../distance/triangle-distance.ts';
import { merged } from '../geometry/arrange.ts';
import { boundsOf, grownBy, sidesOf, vec3 } from '../geometry/lattice.ts';
import { noMesh, trianglesFor } from '../geometry/parts.ts';
import { meshLevelSet } from '../meshing/mesh.ts';
import { blocksIn, estimateText, gridWithin } from '../modelling/blocks.ts';
import { meshed } from '../modelling/mesh.ts';
import { InputError } from '../support/errors.ts';
import { LIMITS } from '../support/limits.ts';
import { part, type Progress } from '../support/progress.ts';
import { sampleSurface } from '../triangles/sample.ts';
import type { Mesh, Solid } from '../values.ts';
import { summaryOf } from './histogram.ts';
import { vertexAreas } from './mesh-measures.ts';

/** A mesh with fewer vertices is also measured from this many points on its faces. */
const FEWEST_SAMPLES = 20_000;

/** How far one mesh lies from another: at each vertex, at most, and on average over its area. */
function deviationOf(from: Mesh, to: Mesh, progress: Progress) {
  const weights = vertexAreas(from);
  const coarse = weights.length < FEWEST_SAMPLES;
  const distances = distancesToMesh(to, from.positions, part(progress, 0, coarse ? 0.3 : 1));
  // A vertex that no triangle uses is no part of the surface.
  const values = distances.map((distance, vertex) => (weights[vertex] > 0 ? distance : NaN));
  const { greatest, mean, total: area } = summaryOf({ values, weights });
  if (!coarse) return { values, greatest, mean, area };
  const samples = sampleSurface(from, FEWEST_SAMPLES, 1, part(progress, 0.3, 0.6));
  const faces = summaryOf({ values: distancesToMesh(to, samples, part(progress, 0.6, 1)) });
  return { values, greatest: Math.max(greatest, faces.greatest), mean: faces.mean, area };
}

/** The share of a block's side within which the other solid is looked for around it. */
const REACH = 0.1;

/** The same in blocks of the first solid. `mesh` is what was measured from. */
function deviationInBlocks(from: Solid, to: Solid, progress: Progress) {
  const blocks = blocksIn(from);
  const surfaceIn = (solid: Solid, reach: number): Mesh[] =>
    blocks.flatMap((block) => {
      const box = grownBy(
        block,
        vec3((axis) => reach * sidesOf(block)[axis]),
      );
      const grid = gridWithin(solid, box, () => progress(0));
      return grid ? meshLevelSet(grid, solid.c, () => progress(0)) : [];
    });
  const [own, other] = [surfaceIn(from, 0), surfaceIn(to, REACH)].map((meshes) =>
    meshes.reduce((a, b) => merged(a, b), noMesh()),
  );
  if (own.triangles.length === 0 || other.triangles.length === 0)
    throw new InputError(
      'The solids are too large to compare whole, and do not meet in the blocks that were tried. Check their places.',
    );
  return { ...deviationOf(own, other, progress), mesh: own };
}

/** Both ways, with the box of the reference. Solids whose meshes are too large to hold are compared in blocks. */
export function deviationsBetween(
  judged: Mesh | Solid,
  reference: Mesh | Solid,
  warn: (text: string) => void,
  progress: Progress,
) {
  const [there, back] = [part(progress, 0, 0.5), part(progress, 0.5, 1)];
  const [first, second] = [judged, reference].map((own) =>
    own.kind === 'mesh'
      ? trianglesFor('Hausdorff Distance', own, warn)
      : meshed(own, warn, () => progress(0), LIMITS.triangles),
  );
  if (first.kind === 'mesh' && second.kind === 'mesh') {
    const out = { ...deviationOf(first, second, there), mesh: first };
    return { out, back: deviationOf(second, first, back), box: boundsOf(second.positions) };
  }
  if (judged.kind === 'mesh' || reference.kind === 'mesh')
    throw new InputError(
      'A solid that is too large to mesh whole can be compared only with another solid. Link two solids.',
    );
  warn(`${estimateText(judged.field, blocksIn(judged))} A distance beyond a tenth of a block may read too high.`);
  return {
    out: deviationInBlocks(judged, reference, there),
    back: deviationInBlocks(reference, judged, back),
    box: reference.bounds,
  };
}
