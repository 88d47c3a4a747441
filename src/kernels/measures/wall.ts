import { joined, merged } from '../geometry/arrange.ts';
import { meshSheet } from '../meshing/mesh.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure } from '../support/text.ts';
import type { Construction, Grid, Mesh } from '../values.ts';
import { summaryOf } from './histogram.ts';
import { vertexAreas } from './mesh-measures.ts';
import { thicknessesAt } from './wall-gauge.ts';

/** A curve follows this many sites spread over the sheet for its mean, and as many of the thinnest for its least. */
const FOLLOWED = 4000;

/** A few vertices in the notches of a rim pass for wall. They lie among the rim's own, and go when it is widened. */
const RIM_RINGS = 2;

export interface Wall {
  readonly mesh: Mesh;
  /** The thickness behind each vertex; NaN on rims. */
  readonly values: Float32Array;
  /** The area around each vertex. */
  readonly weights: Float64Array;
}

/** Counts each vertex next to a rim as part of it. */
function widenRims({ triangles }: Mesh, values: Float32Array): void {
  const before = values.slice();
  for (let t = 0; t < triangles.length; t += 3) {
    if (!(before[triangles[t]] < 0 || before[triangles[t + 1]] < 0 || before[triangles[t + 2]] < 0)) continue;
    for (let corner = t; corner < t + 3; corner++) values[triangles[corner]] = -1;
  }
}

function wallIn(grid: Grid, c: number, construction: Construction, progress: Progress): Omit<Wall, 'weights'> {
  const mesh = meshSheet(grid, c, construction, part(progress, 0, 0.2));
  const [values] = thicknessesAt(grid, mesh.positions, [c], part(progress, 0.2, 1));
  for (let ring = 0; ring < RIM_RINGS; ring++) widenRims(mesh, values);
  for (let vertex = 0; vertex < values.length; vertex++) if (values[vertex] < 0) values[vertex] = NaN;
  return { mesh, values };
}

/** The surface of the solid f ≤ c in some grids, with the thickness of the wall along the normal of its mid-surface. */
export function wallOf(grids: readonly Grid[], c: number, construction: Construction, progress: Progress): Wall {
  const walls = grids.map((grid, i, { length }) =>
    wallIn(grid, c, construction, part(progress, i / length, (i + 1) / length)),
  );
  const mesh = walls.map((own) => own.mesh).reduce((a, b) => merged(a, b));
  const values = joined(
    Float32Array,
    walls.map((own) => own.values),
  );
  if (values.every(Number.isNaN)) {
    const found =
      values.length === 0 ? 'nothing is solid' : 'the solid is all rims: specks, struts or a block, not a sheet';
    throw new InputError(
      `There is no wall to measure at c = ${figure(c)} mm, as ${found}. Measure a sheet, or choose another c.`,
    );
  }
  return { mesh, values, weights: vertexAreas(mesh) };
}

/** Vertices that each stand for the same area of wall. */
function spreadOver(wall: Wall): number[] {
  const share = summaryOf(wall).total / FOLLOWED;
  const chosen: number[] = [];
  let area = 0;
  wall.values.forEach((value, vertex) => {
    if (!Number.isNaN(value)) area += wall.weights[vertex];
    while ((chosen.length + 0.5) * share < area) chosen.push(vertex);
  });
  return chosen;
}

function thinnestOf({ values }: Wall): number[] {
  const known = values.filter((value) => !Number.isNaN(value)).sort();
  const bound = known[Math.min(FOLLOWED, known.length) - 1];
  const [below, equal]: number[][] = [[], []];
  values.forEach((value, vertex) => {
    if (value <= bound) (value < bound ? below : equal).push(vertex);
  });
  return below.concat(equal).slice(0, FOLLOWED);
}

/** The mean and least wall at rising levels. Sites are found at the first and followed, so neither ever falls. */
export function wallCurveOf(
  grid: Grid,
  levels: Float64Array,
  construction: Construction,
  progress: Progress,
): { mean: Float64Array; least: Float64Array } {
  const wall = wallOf([grid], levels[0], construction, part(progress, 0, 0.9));
  const [spread, thinnest] = [spreadOver(wall), thinnestOf(wall)].map((vertices) => {
    const positions = Float64Array.from(vertices.flatMap((v) => [...wall.mesh.positions.subarray(3 * v, 3 * v + 3)]));
    return thicknessesAt(grid, positions, levels, () => progress(0.9)).map((values) => summaryOf({ values }));
  });
  return {
    mean: levels.map((_, row) => spread[row].mean),
    least: levels.map((_, row) => Math.min(spread[row].least, thinnest[row].least)),
  };
}
