import { solidProgram } from '../implicit/program.ts';
import { levelled } from '../solid/crossing.ts';
import { basisAt } from '../spline/basis.ts';
import type { Field, Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';

const TAP_SLOTS = 8;

/** Which four controls or samples make each of some places on an axis, laid out as section.wasm.ts reads them. */
export interface Taps {
  readonly count: number;
  readonly slots: Int32Array;
}

function linearBasisAt(u: number, samples: number): { first: number; weights: number[] } {
  // Rounded, so that a place on a sample takes nothing from its neighbour.
  const place = Math.round(u * (samples - 1) * 2 ** 24) / 2 ** 24;
  const first = Math.floor(place);
  return { first, weights: [1 - (place - first), place - first, 0, 0] };
}

/** The taps for `count` places along an axis, each a fraction of the field's side. One outside it is on its border. */
export function tapsAlong(field: Field, axis: number, count: number, fractionAt: (index: number) => number): Taps {
  const slots = new Int32Array(TAP_SLOTS * Math.ceil(count / 4) * 4);
  const floats = new Float32Array(slots.buffer);
  if (field.kind === 'implicit') {
    const [from, side] = [field.box.min[axis] - field.frame.min[axis], field.box.max[axis] - field.box.min[axis]];
    for (let i = 0; i < count; i++) floats[i] = from + side * fractionAt(i);
    return { count, slots };
  }
  const basis = field.kind === 'spline' ? basisAt : linearBasisAt;
  for (let i = 0; i < count; i++) {
    const { first, weights } = basis(Math.min(1, Math.max(0, fractionAt(i))), field.shape[axis]);
    slots[TAP_SLOTS * i] = first;
    floats.set(weights, TAP_SLOTS * i + 4);
  }
  return { count, slots };
}

/** Where a coordinate lies along the field's side, from 0 to 1. */
export function fractionAlong({ box }: Field, axis: number, coordinate: number): number {
  return (coordinate - box.min[axis]) / (box.max[axis] - box.min[axis]);
}

/** The places at which f − c is taken on each layer. */
export interface Section {
  readonly field: Field;
  readonly c: number;
  readonly columns: Taps;
  readonly rows: Taps;
  /** The axes that columns, rows and layers are counted along: by default x, y and z. Columns never go along z. */
  readonly axes?: Vec3;
}

/** The planes `from` to `to` across the last of the axes, with the first axis running fastest. */
function slabOf<T extends Float32Array | Float64Array>(
  values: T,
  shape: Vec3,
  axes: Vec3,
  from: number,
  to: number,
): T {
  const [across, down] = axes.map((axis) => shape[axis]);
  const inOrder = values.subarray(from * across * down, to * across * down) as T;
  if (axes[0] === 0 && axes[1] === 1) return inOrder;
  const [column, row, plane] = axes.map((axis) => [1, shape[0], shape[0] * shape[1]][axis]);
  const turned = inOrder.slice() as T;
  for (let z = from, i = 0; z < to; z++) {
    for (let y = 0; y < down; y++)
      for (let x = 0; x < across; x++) turned[i++] = values[z * plane + y * row + x * column];
  }
  return turned;
}

/** Puts in the arena the part of the field that some heights need. Returns the layout for section.wasm.ts. */
export function sectionLayout(arena: Arena, section: Section, heights: readonly number[]): number {
  const { field, c, columns, rows, axes = [0, 1, 2] } = section;
  const [across, down, planes] = axes.map((axis) => field.shape[axis]);
  const layers = tapsAlong(field, axes[2], heights.length, (i) => fractionAlong(field, axes[2], heights[i]));
  if (field.kind === 'implicit') {
    const rowsAlongZ = axes[2] !== 2;
    const program = solidProgram(c)(
      arena,
      field,
      rowsAlongZ ? undefined : [Math.min(...heights), Math.max(...heights)],
    );
    const scratchBytes = program.scratchBytes + 64;
    const taps = [columns, rows, layers].map(({ slots }) => arena.put(slots));
    const scratch = [arena.allocate(scratchBytes * arena.seats), scratchBytes];
    return arena.put(
      Int32Array.of(
        0,
        0,
        0,
        0,
        ...taps,
        columns.count,
        rows.count,
        ...scratch,
        0,
        program.address,
        axes[0],
        Number(rowsAlongZ),
      ),
    );
  }
  const firsts = heights.map((_, i) => layers.slots[TAP_SLOTS * i]);
  const [from, to] = [Math.min(...firsts), Math.min(planes, Math.max(...firsts) + (field.kind === 'spline' ? 4 : 2))];
  firsts.forEach((first, i) => (layers.slots[TAP_SLOTS * i] = first - from));

  const slab = [field.shape, axes, from, to] as const;
  const { values, level } = levelled(
    field.kind === 'spline'
      ? { values: slabOf(field.controls, ...slab) }
      : { values: slabOf(field.values, ...slab), precise: field.precise && slabOf(field.precise, ...slab) },
    c,
  );
  const scratchBytes = 64 * Math.ceil((down * (columns.count + 3 + across) + 4) / 16);
  return arena.put(
    Int32Array.of(
      arena.put(values),
      across,
      down,
      to - from,
      ...[columns, rows, layers].map(({ slots }) => arena.put(slots)),
      columns.count,
      rows.count,
      arena.allocate(scratchBytes * arena.seats),
      scratchBytes,
      new Int32Array(Float32Array.of(level).buffer)[0],
      0,
    ),
  );
}

/** How many layers to work on at once: one a thread or more, within a bound on their memory. */
export function batchSize(arena: Pick<Arena, 'seats'>, layerBytes: number): number {
  const fitting = (bytes: number) => Math.floor(bytes / layerBytes);
  return Math.max(1, Math.min(Math.max(arena.seats, fitting(2 ** 22)), fitting(2 ** 27), 64));
}
