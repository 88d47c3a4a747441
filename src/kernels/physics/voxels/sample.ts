// Turns a labelled scan, or a field at a level, into voxels.

import { countOf, longestSide, sidesOf, stepsOf, vec3, volumeOf } from '../../geometry/lattice.ts';
import { isSheet, surfaceBoxOf } from '../../geometry/meaning.ts';
import { bodyOf, outlineProgram, programOf } from '../../implicit/program.ts';
import { valuesOn } from '../../implicit/sample.ts';
import { cellsIn, stepFor } from '../../implicit/terms.ts';
import { asImplicit } from '../../modelling/operand.ts';
import { settledIfAny } from '../../modelling/settle.ts';
import { surveyOf } from '../../scans/threshold.ts';
import { levelled } from '../../solid/crossing.ts';
import { growthOf, sheetBoxAt } from '../../solid/growth.ts';
import { InputError } from '../../support/errors.ts';
import type { Progress } from '../../support/progress.ts';
import { figure, percent } from '../../support/text.ts';
import type { Box, Field, Grid, Implicit, Term } from '../../values.ts';
import { AXES, centresOf, coarser, Phase, type Voxels } from './voxels.ts';

export interface Sampling {
  /** `auto` takes only an endless, straight lattice for periodic. */
  readonly boundary: 'auto' | 'periodic' | 'finite';
  /** Voxels along the longest side of a field. */
  readonly size: number | null;
  /** Whether a finite sheet is cut off at the box of its surface, so that platens and a sleeve do not meet round rims. */
  readonly flatFaces: boolean;
}

export interface Labelling {
  /** The label of the solid, or the least grey value of it. With neither, all but 0 is solid. */
  readonly phase: number | null;
  readonly threshold: number | null;
}

export interface Sample {
  readonly voxels: Voxels;
  /** For a field: f − c in each voxel, from which a smooth surface can be drawn. */
  readonly depths?: Float32Array;
  /** The same on grids half as fine, to estimate an error by. None for a sample of only a few voxels. */
  readonly coarse: readonly Voxels[];
  readonly warnings: readonly string[];
}

type Voxelized = Required<Pick<Sample, 'voxels' | 'depths'>>;

const [LEAST_AUTOMATIC_SIZE, MOST_AUTOMATIC_SIZE] = [64, 128];
const LEAST_TO_COARSEN = 8;
const LEAST_WALLS_TO_CUT = 2;
/**
 * Where in a voxel a field is read, from its middle. Off a lattice's planes of symmetry voxels do not turn solid by the
 * dozen, so the density is several times truer and grows smoothly with c.
 */
const OFF_CENTRE = [0.11, 0.23, 0.38];

/** Every other voxel shares the luck of the fine grid's sampling, so a field is also sampled anew. */
function withCoarse(voxels: Voxels, resample?: () => Voxels): Pick<Sample, 'voxels' | 'coarse'> {
  if (Math.max(...voxels.shape) < LEAST_TO_COARSEN) return { voxels, coarse: [] };
  return { voxels, coarse: resample ? [coarser(voxels), resample()] : [coarser(voxels)] };
}

/** Each sample of a grid as a voxel. */
function voxelsAt(grid: Grid, phases: Uint8Array, { boundary }: Sampling): Voxels {
  const own = stepsOf(grid);
  // An image states no thickness, so it is taken for one voxel thick.
  const steps = vec3((axis) => own[axis] || Math.max(...own) || 1);
  const origin = vec3((axis) => grid.box.min[axis] - steps[axis] / 2);
  return { shape: grid.shape, origin, steps, phases, isPeriodic: boundary === 'periodic' };
}

function sampleOfScan(grid: Grid, settings: Sampling & Labelling, progress: Progress): Sample {
  const { phase, threshold } = settings;
  if (phase !== null && threshold !== null)
    throw new InputError('Both Phase and Threshold say what is solid. Leave one of them empty.');
  const [{ values }, phases] = [grid, new Uint8Array(grid.values.length)];
  const [label, least] = [Math.fround(phase ?? 0), Math.fround(threshold ?? 0)];
  if (threshold !== null) for (let i = 0; i < values.length; i++) phases[i] = values[i] >= least ? 1 : 0;
  else
    for (let i = 0, own = phase === null ? 0 : 1; i < values.length; i++)
      phases[i] = values[i] === label ? own : 1 - own;
  const grids = withCoarse(voxelsAt(grid, phases, settings));
  if (threshold !== null) return { ...grids, warnings: [] };

  const { labels, ...ends } = surveyOf(values, () => progress(0));
  const found = labels
    ? `values are ${labels.map((value) => figure(value, 7)).join(', ')}`
    : `values run from ${figure(ends.least)} to ${figure(ends.greatest)}`;
  if (phase !== null && !phases.includes(Phase.solid))
    throw new InputError(`No sample is ${phase}: the scan's ${found}. Choose one of them as the phase.`);
  const isDoubtful = !labels || (phase === null && labels.length > 1 && !labels.includes(0));
  const warning = `The scan's ${found}, and ${phase === null ? 'all but 0' : `only ${phase}`} was taken for solid. Set ${labels ? 'Phase (phase) to the label of the solid' : 'Threshold (threshold) to the least grey value of the solid'}.`;
  return { ...grids, warnings: isDoubtful ? [warning] : [] };
}

function repeats(term: Term): boolean {
  if (term.op === 'cell') return term.mapping === 'straight';
  if (term.op === 'fixed') return repeats(term.of);
  return 'a' in term && term.op !== 'blend' && repeats(term.a) && repeats(term.b);
}

/** One period of an endless lattice, if it has one. */
function periodOf({ body, frame, isBounded }: Implicit): Box | null {
  if (isBounded || !repeats(body)) return null;
  const [period, ...others] = cellsIn(body).map(({ box }) => sidesOf(box));
  if (others.some((other) => String(other) !== String(period))) return null;
  return { min: frame.min, max: vec3((axis) => frame.min[axis] + period[axis]) };
}

/** Without the layers at each end that hold no solid, so that a platen meets the part. */
function trimmed({ voxels, depths }: Voxelized): Voxelized {
  const [nx, ny, nz] = voxels.shape;
  const used = voxels.shape.map((length) => new Uint8Array(length));
  for (let z = 0, at = 0; z < nz; z++)
    for (let y = 0; y < ny; y++)
      for (let x = 0; x < nx; x++) if (voxels.phases[at++] === Phase.solid) used[0][x] = used[1][y] = used[2][z] = 1;
  const first = vec3((axis) => used[axis].indexOf(1));
  const shape = vec3((axis) => used[axis].lastIndexOf(1) + 1 - first[axis]);
  if (first[0] < 0 || countOf(shape) === depths.length) return { voxels, depths };
  const [phases, kept] = [new Uint8Array(countOf(shape)), new Float32Array(countOf(shape))];
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    const from = first[0] + nx * (first[1] + (row % shape[1]) + ny * (first[2] + Math.floor(row / shape[1])));
    phases.set(voxels.phases.subarray(from, from + shape[0]), row * shape[0]);
    kept.set(depths.subarray(from, from + shape[0]), row * shape[0]);
  }
  const origin = vec3((axis) => voxels.origin[axis] + first[axis] * voxels.steps[axis]);
  return { voxels: { ...voxels, shape, origin, phases }, depths: kept };
}

function sampleWithin(
  field: Implicit,
  c: number,
  box: Box,
  size: number,
  isPeriodic: boolean,
  progress: Progress,
): Voxelized {
  const shape = vec3((axis) => Math.max(1, Math.round((size * sidesOf(box)[axis]) / longestSide(box))));
  const frame = { shape, origin: box.min, steps: vec3((axis) => sidesOf(box)[axis] / shape[axis]), isPeriodic };
  const origin = vec3((axis) => box.min[axis] + OFF_CENTRE[axis] * frame.steps[axis]);
  const [lattice, pulse] = [centresOf({ ...frame, origin }), () => progress(0)];
  const depths = valuesOn(field, programOf(bodyOf, c), lattice, pulse);
  const phases = new Uint8Array(depths.length);
  for (let i = 0; i < depths.length; i++) phases[i] = depths[i] <= 0 ? Phase.solid : Phase.pore;
  if (field.outline.op !== 'box') {
    const beyond = valuesOn(field, outlineProgram, lattice, pulse);
    for (let i = 0; i < depths.length; i++) {
      if (beyond[i] > 0) phases[i] = Phase.outside;
      depths[i] = Math.max(depths[i], beyond[i]);
    }
  }
  const whole = { voxels: { ...frame, phases }, depths };
  return isPeriodic ? whole : trimmed(whole);
}

/** A side that is only a few walls long is not cut, since it is the wall of a plate. A solid has no rims. */
function testedBox(sheet: Box, c: number, field: Field, { flatFaces }: Sampling): Box {
  if (!flatFaces || !isSheet(field)) return sheet;
  const surfaceBox = surfaceBoxOf(field);
  const isCut = (axis: number) => sidesOf(surfaceBox)[axis] > LEAST_WALLS_TO_CUT * 2 * c;
  return {
    min: vec3((axis) => Math.max(sheet.min[axis], isCut(axis) ? surfaceBox.min[axis] : -Infinity)),
    max: vec3((axis) => Math.min(sheet.max[axis], isCut(axis) ? surfaceBox.max[axis] : Infinity)),
  };
}

/** What gives the voxels of a field at any level. A grid that is not a distance of ours keeps its own samples. */
export function samplerOf(field: Field, sampling: Sampling, progress: Progress): (c: number) => Sample {
  if (field.kind === 'grid' && !field.provenance) {
    return (c) => {
      const { values, level } = levelled(field, c);
      const phases = new Uint8Array(values.length).map((_, i) => (values[i] <= level ? Phase.solid : Phase.pore));
      return { ...withCoarse(voxelsAt(field, phases, sampling)), warnings: [] };
    };
  }
  const implicit = asImplicit(field, () => progress(0));
  const period = sampling.boundary === 'finite' ? null : periodOf(implicit);
  const isPeriodic = period !== null || sampling.boundary === 'periodic';
  const { body, frame } = implicit;
  if (isPeriodic && (implicit.provenance.shapeVolume ?? Infinity) < 0.9999 * volumeOf(frame))
    throw new InputError(
      'Only a box can repeat, and this part has another shape. Set Boundary (boundary) to finite, or link its Lattice.',
    );
  // A grid has a margin round its sheet.
  const grid =
    field.kind !== 'implicit' && body.op === 'grid' && !isPeriodic ? ({ ...body, kind: 'grid' } as const) : null;
  const grown = grid && { ...grid, growth: growthOf(grid, () => progress(0)) };
  return (c) => {
    const sheetBox = grown && sheetBoxAt(grown, c);
    const box = period ?? (sheetBox ? testedBox(sheetBox, c, field, sampling) : field.provenance?.surfaceBox) ?? frame;
    const detail = Math.round(longestSide(box) / Math.min(stepFor(body), ...stepsOf(implicit)));
    const size = sampling.size ?? Math.min(MOST_AUTOMATIC_SIZE, Math.max(LEAST_AUTOMATIC_SIZE, detail));
    if (AXES.some((axis) => !(sidesOf(box)[axis] > 0)))
      throw new InputError('The surface is flat, so its box is no cell. Set Boundary (boundary) to finite.');
    const tidied = implicit.tidying && settledIfAny({ field: implicit, c, construction: 'vertex' }, () => progress(0));
    const sampleAt = (own: number) => sampleWithin(tidied?.field ?? implicit, c, box, own, isPeriodic, progress);
    const { voxels, depths } = sampleAt(size);
    const filling = (field.provenance?.shapeVolume ?? Infinity) / countOf(sidesOf(field.provenance?.surfaceBox ?? box));
    const warning = `The part's shape fills ${percent(filling)} of its box, but its outline is not known here. So the space round it counts as pore, and the figures are those of the whole box. A part from Fill keeps its outline.`;
    const warnings = filling < 0.95 && !voxels.phases.includes(Phase.outside) ? [warning] : [];
    return { ...withCoarse(voxels, () => sampleAt(size / 2).voxels), depths, warnings };
  };
}

/** Of a field at c, or without c of a scan. */
export function sampleOf(
  { field, c }: { field: Field; c?: number },
  settings: Sampling & Labelling,
  progress: Progress,
): Sample {
  if (c === undefined) {
    if (field.kind === 'grid' && !field.provenance) return sampleOfScan(field, settings, progress);
    throw new InputError(
      'A distance field is solid only up to a level. Link one to "c", from Optimize c, Fill or Number.',
    );
  }
  if (settings.phase !== null || settings.threshold !== null)
    throw new InputError(
      'With a solid or "c" linked, it is known what is solid. Leave Phase and Threshold empty, or take the link away.',
    );
  return samplerOf(field, settings, progress)(c);
}
