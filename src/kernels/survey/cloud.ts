// How a cloud is sampled: its spacing from place to place, its noise and its strays.

import { Patch } from '../clouds/patch.ts';
import { PointTree } from '../clouds/point-tree.ts';
import { fillGaps } from '../geometry/coarse-map.ts';
import { keptPoints } from '../geometry/kept-points.ts';
import { boundsOf, countOf, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import { medianOf } from '../support/sorted.ts';
import { distinctOf } from '../triangles/welder.ts';
import type { CloudSurvey, CoarseMap, Lattice } from '../values.ts';
import { gapBeside, isInLine } from './lines.ts';
import { straysOf } from './strays.ts';

const NEIGHBOURS = 16;
/** A larger cloud is judged by a random part of it. */
const MOST_POINTS = 200_000;
const PROBES = 200;
/** A cloud is in rows when this share of its points has a line beside its own. A skeleton's lines cross instead. */
const IN_ROWS = 0.8;
/** Points that scatter by this share of their spacing make a layer as deep as they are apart: no longer a sheet. */
const ROUGH = 1 / 3;
/** The map's nodes lie this many spacings apart, so that each sees other points, unless that makes too many. */
const [NODE_SPACINGS, MOST_NODES] = [6, 2 ** 15];

type Measure = (point: number) => number;

function randomShare(positions: Float64Array, share: number): Float64Array {
  if (share === 1) return positions;
  const random = seededRandom(1);
  return keptPoints(positions, () => random() < share);
}

/** A tree with each place once. Most clouds repeat none, and are spared the welding. */
function treeOf(positions: Float64Array, progress: Progress): PointTree {
  const over = (points: Float64Array) => new PointTree(points, Math.min(NEIGHBOURS + 1, points.length / 3), progress);
  const tree = over(positions);
  const gaps = probed(tree, (point) => (tree.search(point), tree.squared[1]));
  return gaps[0] > 0 ? tree : over(distinctOf(positions));
}

/**
 * From the spread of the neighbours about their own centre, which in a disc is half its radius squared. The distance to
 * them would be too great at a rim.
 */
function spreadAround(tree: PointTree, point: number): number {
  const { positions, nearest, squared } = tree;
  tree.search(point);
  const count = nearest.length - 1;
  let variance = squared.reduce((sum, square) => sum + square) / count;
  for (let axis = 0; axis < 3 && count > 1; axis++) {
    let sum = 0;
    for (let i = 1; i <= count; i++) sum += positions[3 * nearest[i] + axis] - positions[3 * point + axis];
    variance -= (sum / count) ** 2;
  }
  return Math.sqrt((2 * Math.PI * variance) / nearest.length);
}

/** A point that is sparser than `usual` and forms no surface with its neighbours may be a stray, so one of those stands in. */
function spacingNear(tree: PointTree, patch: Patch, usual: number, point: number): number {
  const spacing = spreadAround(tree, point);
  if (spacing < 1.15 * usual || tree.nearest.length <= NEIGHBOURS) return spacing;
  patch.fit(tree.nearest, spacing);
  return patch.scatter > (ROUGH / 2) * spacing ? spreadAround(tree, tree.nearest[NEIGHBOURS / 4]) : spacing;
}

function latticeFor(positions: Float64Array, spacing: number): Lattice {
  const box = boundsOf(positions);
  for (let step = NODE_SPACINGS * spacing; ; step *= 1.1) {
    const shape = vec3((axis) => Math.round(sidesOf(box)[axis] / step) + 1);
    if (countOf(shape) <= MOST_NODES) return { shape, box };
  }
}

/** At each node, the spacing around the point nearest to it. */
function spacingMap(tree: PointTree, lattice: Lattice, spacingAt: Measure, progress: Progress): CoarseMap {
  const { positions } = tree;
  const [steps, count] = [stepsOf(lattice), countOf(lattice.shape)];
  const [nearest, least] = [new Int32Array(count).fill(-1), new Float32Array(count).fill(Infinity)];
  for (let point = 0; 3 * point < positions.length; point++) {
    let [node, offset] = [0, 0];
    for (let axis = 2; axis >= 0; axis--) {
      const place = lattice.shape[axis] > 1 ? (positions[3 * point + axis] - lattice.box.min[axis]) / steps[axis] : 0;
      node = node * lattice.shape[axis] + Math.round(place);
      offset += (place - Math.round(place)) ** 2;
    }
    if (offset >= least[node]) continue;
    least[node] = offset;
    nearest[node] = point;
  }
  const values = Float32Array.from(nearest, (point, node) => {
    if (node % 256 === 0) progress(node / count);
    return point < 0 ? 0 : spacingAt(point);
  });
  fillGaps({ ...lattice, values });
  return { ...lattice, values };
}

/** A measure at evenly picked points, ascending. */
function probed(tree: PointTree, measure: Measure): Float64Array {
  const count = tree.origins.length;
  return Float64Array.from({ length: PROBES }, (_, i) => measure(Math.floor((i * count) / PROBES))).sort();
}

function typical(tree: PointTree, measure: Measure): number {
  return medianOf(probed(tree, measure));
}

/** Among rows, the spacing that counts is the gap between them. Null when the lines are not rows. */
function rowGaps(tree: PointTree): Measure | null {
  const wide = tree.withNeighbours(4 * NEIGHBOURS);
  if (probed(wide, (point) => gapBeside(wide, point) ?? 0)[Math.round((1 - IN_ROWS) * PROBES)] === 0) return null;
  return (point) => Math.max(gapBeside(wide, point) ?? 0, spreadAround(tree, point));
}

function patchAround(tree: PointTree, patch: Patch, point: number): Patch {
  tree.search(point);
  patch.fit(tree.nearest, Math.sqrt(tree.squared[tree.squared.length - 1]));
  return patch;
}

/** Tells the causes of scatter apart on patches of three times as many points. */
function roughnessOf(narrow: PointTree, scatter: number): CloudSurvey['roughness'] {
  const tree = narrow.withNeighbours(3 * NEIGHBOURS);
  const patch = new Patch(tree.positions);
  const kurtosis = typical(tree, (point) => {
    patchAround(tree, patch, point);
    const squares = Array.from(tree.nearest, (near) => patch.offsetOf(near) ** 2);
    const [second, fourth] = [1, 2].map((power) => squares.reduce((sum, square) => sum + square ** power, 0));
    return (squares.length * fourth) / second ** 2;
  });
  // It is 1 for two sheets, and no noise with a single peak has less than even noise, 1.8.
  if (kurtosis < 1.8) return 'two-sheets';
  // Noise is no greater on a wider patch. The misfit of folds grows at least as its radius does, by √3.
  const growth = typical(tree, (point) => patchAround(tree, patch, point).scatter) / scatter;
  return growth < 1.4 ? 'noise' : 'folds';
}

/** For a cloud that has some extent. */
export function surveyCloud(positions: Float64Array, progress: Progress = silent): CloudSurvey {
  let share = Math.min(1, (3 * MOST_POINTS) / positions.length);
  let tree = treeOf(randomShare(positions, share), part(progress, 0, 0.6));
  if (share < 1 && tree.origins.length <= NEIGHBOURS) [share, tree] = [1, treeOf(distinctOf(positions), silent)];
  const [distinct, count] = [tree.positions, tree.origins.length];
  const patch = new Patch(tree.positions);
  const isLinear = count > 4 * NEIGHBOURS && typical(tree, (point) => Number(isInLine(tree, point))) === 1;
  const gapAt = isLinear ? rowGaps(tree) : null;
  const spacing = typical(tree, gapAt ?? ((point) => spreadAround(tree, point)));
  const spacingAt = gapAt ?? ((point: number) => spacingNear(tree, patch, spacing, point));
  const scatter = count < 3 * NEIGHBOURS ? 0 : typical(tree, (point) => patchAround(tree, patch, point).scatter);
  const local = spacingMap(tree, latticeFor(distinct, spacing), spacingAt, part(progress, 0.6, 1));
  return {
    kind: 'cloud',
    spacing: spacing * Math.sqrt(share),
    local: { ...local, values: local.values.map((value) => value * Math.sqrt(share)) },
    lines: gapAt ? 'rows' : isLinear ? 'other' : null,
    scatter,
    roughness: scatter > ROUGH * spacing ? roughnessOf(tree, scatter) : null,
    strays: straysOf(positions, distinct),
  };
}
