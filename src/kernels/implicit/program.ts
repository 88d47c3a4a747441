// Turns a term into instructions for program.wasm.ts. Places are measured from the frame's first corner.

import { longestSide, rowWords, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { isSheet } from '../geometry/meaning.ts';
import type { Box, CellTerm, Implicit, Lattice, Term } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import { BLOCK_BYTES, Mapping, Op, OP_BYTES, WORK_BLOCKS } from './ops.ts';
import { cellsIn, growingGrids, trimmed } from './terms.ts';

const OP_WORDS = OP_BYTES / 4;
const SHAPE_OPS = { box: Op.Box, cylinder: Op.Cylinder, sphere: Op.Ball };
const MAPPINGS = { straight: Mapping.Straight, graded: Mapping.Graded, cylindrical: Mapping.Cylindrical };

export interface Program {
  readonly address: number;
  /** What a seat needs to run it. */
  readonly scratchBytes: number;
}

/** A level, for f − c. Or none, for the least level at which a place is solid. */
type Level = number | null;
type Heights = readonly [number, number];
const ANY_HEIGHT: Heights = [-Infinity, Infinity];

/** A level above any at which the body still changes. What is never solid gets it. */
export function ceilingOf({ body, frame }: Pick<Implicit, 'body' | 'frame'>): number {
  const cells = cellsIn(body).map(({ cell, ratio }) => Math.max(...cell) * Math.max(1, ratio));
  const bounds = growingGrids(body).map(({ bound = 0 }) => bound);
  return Math.max(...(cells.length > 0 ? cells : [longestSide(frame) / 2]), ...bounds);
}

/** The same from below. What is always solid gets it. */
export function floorOf(field: Implicit): number {
  return isSheet(field) ? 0 : -ceilingOf(field);
}

/** The radius at which a cylindrical lattice has its stated size: a whole number of periods, near two thirds of the way out. */
export function trueRadius({ box }: CellTerm, frame: Box): number {
  const [period, outer] = [sidesOf(box)[1], Math.max(...sidesOf(frame).slice(0, 2)) / 2];
  return (Math.max(1, Math.round((2 * Math.PI * (2 / 3) * outer) / period)) * period) / (2 * Math.PI);
}

class Writer {
  readonly #words: number[] = [];
  readonly #arena: Arena;
  readonly #field: Implicit;

  constructor(arena: Arena, field: Implicit) {
    this.#arena = arena;
    this.#field = field;
  }

  emit(op: Op, whole: readonly number[] = [], real: readonly number[] = [], last: readonly number[] = []): void {
    const words = [op, ...whole, ...new Int32Array(Float32Array.from(real).buffer), ...last];
    this.#words.push(...words, ...Array<number>(OP_WORDS - words.length).fill(0));
  }

  finish(): Program {
    this.emit(Op.End);
    // The stack is never deeper than the program is long.
    const scratchBytes = BLOCK_BYTES * (WORK_BLOCKS + this.#words.length / OP_WORDS);
    return { address: this.#arena.put(Int32Array.from(this.#words)), scratchBytes };
  }

  term(term: Term, c: Level, heights = ANY_HEIGHT): void {
    if (term.op === 'blend') return this.#blend(term, c);
    if ('a' in term) {
      this.term(term.a, c, heights);
      if (term.op !== 'difference') this.term(term.b, c, heights);
      else this.#fixed(c, () => this.#negated(term.b, 0, heights));
      return this.emit(term.op === 'union' ? Op.Min : Op.Max);
    }
    if (term.op === 'fixed') return this.#fixed(c, () => this.term(term.of, term.level, heights));
    if (term.op === 'skin') {
      // Held this far from the ends, the distance is that to the sides alone.
      const [depth, height] = [2 * term.thickness, sidesOf(this.#field.frame)[2]];
      const held: Heights = [Math.min(depth, height / 2), Math.max(height - depth, height / 2)];
      return this.#fixed(c, () => this.#negated(term.of, -term.thickness, term.hasOpenEnds ? held : ANY_HEIGHT));
    }
    if (term.op === 'cell') this.#wall(term, () => this.#cell(term));
    else if (term.op === 'grid')
      this.emit(Op.Grid, this.#table(term), [...densityOf(term), ...this.local(term.box.min), ...heights]);
    else this.#shape(term.op, term.box, heights);
    if (c) this.emit(Op.Scale, [], [1, -c]);
  }

  /** Writes something that does not grow. */
  #fixed(c: Level, write: () => void): void {
    write();
    if (c === null) this.emit(Op.Harden, [], [floorOf(this.#field), ceilingOf(this.#field)]);
  }

  local(place: readonly number[]): number[] {
    return place.map((coordinate, axis) => coordinate - this.#field.frame.min[axis]);
  }

  #negated(term: Term, added: number, heights: Heights): void {
    this.term(term, 0, heights);
    this.emit(Op.Scale, [], [-1, added]);
  }

  #shape(op: 'box' | 'cylinder' | 'sphere', box: Box, heights: Heights): void {
    const halves = sidesOf(box).map((side) => side / 2);
    this.emit(
      SHAPE_OPS[op],
      [],
      [...this.local(box.min).map((from, axis) => from + halves[axis]), ...halves, ...heights],
    );
  }

  #table({ shape, values }: Lattice & { values: Float32Array }): number[] {
    return [this.#arena.put(values), ...shape];
  }

  #cell(term: CellTerm): void {
    const { frame } = this.#field;
    const [width, depth, height] = sidesOf(frame);
    // So slight a grading would lose more to rounding than it changes.
    const mapping = term.mapping === 'graded' && Math.abs(term.ratio - 1) < 0.01 ? 'straight' : term.mapping;
    const constant = mapping === 'graded' ? (term.ratio - 1) / height : trueRadius(term, frame);
    const placing = new Int32Array(Float32Array.of(width / 2, depth / 2, constant).buffer);
    this.emit(Op.Cell, this.#table(term), densityOf(term), [MAPPINGS[mapping], ...placing]);
  }

  /** Makes a wall of a cell's distance. Near the axis of a cylindrical lattice the cells have no room, so there it is solid. */
  #wall(term: CellTerm, write: () => void): void {
    write();
    if (term.form === 'sheet') this.emit(Op.Abs);
    if (term.mapping !== 'cylindrical') return;
    const { frame } = this.#field;
    const [[width, depth], core] = [sidesOf(frame), trueRadius(term, frame) / 3];
    this.emit(Op.Cylinder, [], [width / 2, depth / 2, 0, core, core, 1e30, ...ANY_HEIGHT]);
    this.emit(Op.Min);
  }

  /** Two surfaces pass into one another. Anything else overlaps across the blend, since a mean of their distances has no wall. */
  #blend({ a, b, axis, from, to }: Extract<Term, { op: 'blend' }>, c: Level): void {
    const { frame } = this.#field;
    const side = sidesOf(frame)[axis];
    if (a.op === 'cell' && b.op === 'cell' && a.form === b.form && a.form !== 'struts') {
      this.#wall(a.mapping === 'cylindrical' ? a : b, () => {
        this.#cell(a);
        this.#cell(b);
        this.emit(Op.Blend, [axis], [from * side, 1 / ((to - from) * side)]);
      });
      if (c) this.emit(Op.Scale, [], [1, -c]);
      return;
    }
    const reach = longestSide(frame);
    const within = (term: Term, low: number, high: number): Term => {
      const end = (share: number, beyond: number) =>
        vec3((other) => frame.min[other] + (other === axis ? share * side : beyond));
      return {
        op: 'intersection',
        a: term,
        b: { op: 'fixed', of: { op: 'box', box: { min: end(low, -reach), max: end(high, 2 * reach) } }, level: 0 },
      };
    };
    this.term({ op: 'union', a: within(a, -1, to), b: within(b, from, 2) }, c);
  }
}

function densityOf(lattice: Lattice): number[] {
  return stepsOf(lattice).map((step) => 1 / step);
}

/** Where a program will be run, so that only those planes of the kept samples are copied. */
interface Reach {
  readonly heights: readonly number[];
  /** Whether that is on the field's own lattice. */
  readonly isOnLattice?: boolean;
}

function writeKeeping(writer: Writer, arena: Arena, field: Implicit, c: number, { heights, isOnLattice }: Reach): void {
  if (field.kept?.c !== c) return;
  const [[nx, ny, nz], step] = [field.shape, stepsOf(field)[2]];
  const planes = heights.map((z) => Math.max(0, Math.min(nz - 2, Math.floor((z - field.box.min[2]) / step))));
  const [first, end] = [Math.max(0, Math.min(...planes) - 1), Math.min(nz, Math.max(...planes) + 3)];
  const bits = arena.put(field.kept.bits.subarray(first * ny * rowWords(nx), end * ny * rowWords(nx)));
  writer.emit(
    Op.Keep,
    [bits, nx, ny, end - first, first],
    [...writer.local(field.box.min), ...densityOf(field)],
    [Number(isOnLattice === true)],
  );
}

function programOf(arena: Arena, field: Implicit, write: (writer: Writer) => void): Program {
  const writer = new Writer(arena, field);
  write(writer);
  return writer.finish();
}

/** At most 0 in the solid at c. */
export function solidProgram(arena: Arena, field: Implicit, c: number, reach: Reach): Program {
  return programOf(arena, field, (writer) => {
    writer.term(trimmed(field), c);
    writeKeeping(writer, arena, field, c, reach);
  });
}

/** The same before it is cut to the outline. */
export function bodyProgram(arena: Arena, field: Implicit, c: number): Program {
  return programOf(arena, field, (writer) => writer.term(field.body, c));
}

/** The signed distance to the outline. */
export function outlineProgram(arena: Arena, field: Implicit): Program {
  return programOf(arena, field, (writer) => writer.term(field.outline, 0));
}

/** The least level at which a place is solid, crumbs and all. */
export function levelProgram(arena: Arena, field: Implicit): Program {
  return programOf(arena, field, (writer) => writer.term(trimmed(field), null));
}
