import { boundsOf, longestSide } from '../geometry/lattice.ts';
import { compactMesh } from '../geometry/parts.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import { counted, figure } from '../support/text.ts';
import { triangleAreas } from '../triangles/area.ts';
import type { Mesh } from '../values.ts';
import { crossingTriangles } from './crossings.ts';
import { strayingOf } from './deviation.ts';
import { cornersOf, NONE } from './half-edges.ts';
import { displacedShells, trianglesNear } from './nesting.ts';
import { checkSoundness, manifoldOf } from './soundness.ts';
import { Thinning } from './thinning.ts';

/** The share of a mesh's size that is left for float32 to round by, in the measurement and in a file. */
const ROUNDING = 1e-6;
const MOST_MENDINGS = 20;
/** A coarser mesh is measured as finely as one of this many triangles. */
const FEWEST_PLACES = 10_000;

export interface Simplified {
  readonly mesh: Mesh;
  /** The greatest distance measured from either mesh to the other, in mm. */
  readonly deviation: number;
}

/** The tolerance that is left to work with. */
function allowanceOf(mesh: Mesh, tolerance: number): number {
  if (mesh.triangles.length === 0 || mesh.struts?.length)
    throw new InputError('Only a mesh of triangles, without struts, can be simplified. Give the output of Mesh.');
  const size = longestSide(boundsOf(mesh.positions));
  if (!(tolerance >= 2 * ROUNDING * size && tolerance > 0 && tolerance < Infinity)) {
    throw new InputError(
      `A tolerance of ${figure(tolerance)} mm cannot be checked on a mesh ${figure(size)} mm across. Give one of ${figure(3 * ROUNDING * size, 2)} mm or more.`,
    );
  }
  return tolerance - ROUNDING * size;
}

/** Into how many parts to divide a triangle's sides for measuring: two for one of the original's usual size. */
function divisionsOn(mesh: Mesh, original: Mesh): (triangle: number) => number {
  const areas = triangleAreas(mesh);
  const usual =
    areas.reduce((sum, area) => sum + area, 0) / Math.max(FEWEST_PLACES, original.triangles.length / 3) || 1;
  return (triangle) => Math.max(2, Math.round(2 * Math.sqrt(areas[triangle] / usual)));
}

/** Thins the mesh, and puts the original back where the result crosses itself, passes a shell or lies too far off. */
function thinned(mesh: Mesh, tolerance: number, progress: Progress): Simplified {
  const allowance = allowanceOf(mesh, tolerance);
  const { linked, triangles: welded } = manifoldOf(mesh, part(progress, 0, 0.02));
  const thinning = new Thinning(linked, allowance, part(progress, 0.02, 0.05));
  const isClosed = !linked.twins.includes(NONE);
  thinning.run(part(progress, 0.05, 0.7));
  for (let round = 0; round <= MOST_MENDINGS; round++) {
    // How many rounds it takes is not known, so each reports a share of what is left.
    const step = part(progress, 1 - 0.3 * 0.3 ** round, 1 - 0.3 * 0.3 ** (round + 1));
    const { triangles, isOriginal } = thinning.remainder();
    const result = compactMesh(linked.positions, triangles);
    let faulty: readonly number[] = crossingTriangles(result, isOriginal, part(step, 0, 0.1));
    if (faulty.length === 0 && isClosed) {
      const displaced = displacedShells(linked, triangles, part(step, 0.1, 0.2));
      faulty = trianglesNear(linked.positions, triangles, displaced, tolerance, part(step, 0.2, 0.2));
    }
    if (faulty.length === 0) {
      const out = strayingOf(result, mesh, tolerance, divisionsOn(result, mesh), part(step, 0.2, 0.6));
      const back = strayingOf(mesh, result, tolerance, divisionsOn(mesh, mesh), part(step, 0.6, 0.95));
      const deviation = Math.max(out.greatest, back.greatest);
      if (deviation <= tolerance) return { mesh: result, deviation };
      faulty = out.beyond;
      for (const triangle of back.beyond) thinning.pin(cornersOf(welded, triangle));
    }
    for (const triangle of faulty) if (!isOriginal[triangle]) thinning.pinUnder(cornersOf(triangles, triangle));
    thinning.replay(part(step, 0.95, 1));
  }
  throw new InputError(
    `After ${counted(MOST_MENDINGS, 'repair')}, the simplified mesh still crosses itself or strays more than ${figure(tolerance)} mm. Try another tolerance, or export the mesh as it is.`,
  );
}

/**
 * A mesh of fewer triangles on some of the same vertices. It is checked to lie within `tolerance` both ways, to be
 * manifold, to have the same topology, and to cross itself only where the given one does.
 */
export function simplified(mesh: Mesh, tolerance: number, progress: Progress = silent): Simplified {
  const result = thinned(mesh, tolerance, part(progress, 0, 0.92));
  checkSoundness(result.mesh, mesh, part(progress, 0.92, 1));
  return result;
}
