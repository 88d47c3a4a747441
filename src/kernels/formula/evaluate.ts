import { countOf, sidesOf, stepsOf } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { type Progress, silent } from '../support/progress.ts';
import { extremesOf } from '../support/sorted.ts';
import { figure } from '../support/text.ts';
import type { Box, Lattice } from '../values.ts';
import type { Formula, Step } from './parse.ts';

const BATCH = 512;

/** What the variables mean: u, v, w run from 0 to 1 across `box`, and x, y, z are coordinates times `scale`. */
export interface Frame {
  readonly box: Box;
  readonly scale: number;
  /** The variable f at each node of the lattice. t is the same from 0 to 1. */
  readonly followed?: Float32Array;
}

type Variable = Extract<Step, { kind: 'variable' }>;

/** A variable as a function of its coordinate. Outside the box it keeps its value on the nearest face. */
function reader({ box, scale }: Frame, { axis, fraction }: Variable): (coordinate: number) => number {
  const [min, max, side] = [box.min[axis], box.max[axis], sidesOf(box)[axis]];
  const [origin, factor] = fraction ? [min, side > 0 ? 1 / side : 0] : [0, scale];
  return (coordinate) => (Math.min(max, Math.max(min, coordinate)) - origin) * factor;
}

function rowsFor(formula: Formula, length: number): Float64Array[] {
  return formula.map((step) => new Float64Array(length).fill(step.kind === 'constant' ? step.value : 0));
}

/** A formula's value at x, y, z triples. Where it has none, the value is not finite. */
export function evaluateAt(formula: Formula, frame: Frame, positions: Float64Array): Float64Array {
  const values = new Float64Array(positions.length / 3);
  const rows = rowsFor(formula, BATCH);
  for (let first = 0; first < values.length; first += BATCH) {
    const count = Math.min(BATCH, values.length - first);
    formula.forEach((step, index) => {
      const row = rows[index];
      if (step.kind === 'operation') step.operation(row, rows[step.a], rows[step.b], count);
      if (step.kind !== 'variable') return;
      const read = reader(frame, step);
      for (let i = 0; i < count; i++) row[i] = read(positions[3 * (first + i) + step.axis]);
    });
    values.set(rows[rows.length - 1].subarray(0, count), first);
  }
  return values;
}

/** A formula's value at each node of a lattice. Throws, naming the place, where it has none. */
export function evaluateOn(
  formula: Formula,
  frame: Frame,
  lattice: Lattice,
  progress: Progress = silent,
): Float32Array {
  const [nx, ny, nz] = lattice.shape;
  const values = new Float32Array(countOf(lattice.shape));
  const rows = rowsFor(formula, nx);
  const spacing = stepsOf(lattice);
  const along = (step: Variable): Float64Array => {
    const [read, { axis }] = [reader(frame, step), step];
    return Float64Array.from({ length: lattice.shape[axis] }, (_, i) =>
      read(lattice.box.min[axis] + i * spacing[axis]),
    );
  };
  const tables = formula.map((step) => (step.kind === 'variable' ? along(step) : new Float64Array()));
  const { followed = new Float32Array() } = frame;
  const [least, greatest] = extremesOf(followed);
  const span = greatest - least || 1;
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      // A step is taken again only when an axis that it varies along has moved, and once a row unless x is one.
      const moved = y > 0 ? 0b010 : 0b110;
      const first = (z * ny + y) * nx;
      for (let index = 0; index < formula.length; index++) {
        const [step, row] = [formula[index], rows[index]];
        if (step.kind === 'constant' || (y + z > 0 && !(step.axes & moved))) continue;
        if (step.kind === 'operation') step.operation(row, rows[step.a], rows[step.b], step.axes & 1 ? nx : 1);
        else if (step.kind === 'followed')
          for (let x = 0; x < nx; x++)
            row[x] = step.fraction ? (followed[first + x] - least) / span : followed[first + x];
        else if (step.axis === 0) row.set(tables[index]);
        else row[0] = tables[index][step.axis === 1 ? y : z];
        if (!(step.axes & 1)) row.fill(row[0]);
      }
      values.set(rows[rows.length - 1], first);
      for (let x = 0; x < nx; x++) {
        if (!Number.isFinite(values[first + x])) throw valueless(frame, lattice, [x, y, z]);
      }
      if (y % 64 === 0) progress((z + y / ny) / nz);
    }
  }
  return values;
}

function valueless(frame: Frame, lattice: Lattice, indices: readonly number[]): InputError {
  const place = stepsOf(lattice).map((spacing, axis) => {
    const read = reader(frame, { kind: 'variable', axes: 1 << axis, axis, fraction: false });
    return `${'xyz'[axis]} = ${figure(read(lattice.box.min[axis] + indices[axis] * spacing))}`;
  });
  return new InputError(
    `The formula has no finite value at ${place.join(', ')}. Look for a division by zero, or a root or logarithm of a negative number.`,
  );
}
