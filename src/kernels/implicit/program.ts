// Turns a term into instructions for program.wasm.ts. Places are measured from the frame's first corner.

import { longestSide, rowWords, sidesOf, stepsOf } from '../geometry/lattice.ts';
import { isSheet } from '../geometry/meaning.ts';
import type { Box, CellTerm, CoarseMap, Implicit, Kept, Lattice, Term } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import { BLOCK_BYTES, Mapping, Op, OP_BYTES, WORK_BLOCKS } from './ops.ts';
import { cellsIn, factorsIn, growingGrids, trimmed } from './terms.ts';

const OP_WORDS = OP_BYTES / 4;
const SHAPE_OPS = { box: Op.Box, cylinder: Op.Cylinder, sphere: Op.Ball };
const MAPPINGS = { straight: Mapping.Straight, graded: Mapping.Graded, cylindrical: Mapping.Cylindrical };

export interface Program {
  readonly address: number;
  /** What a seat needs to run it. */
  readonly scratchBytes: number;
}

type Heights = readonly [number, number];
const ANY_HEIGHT: Heights = [-Infinity, Infinity];

/** How a term is taken, which it hands down to its operands. */
interface Setting {
  /** A level, for f − c. Or none, for the least level at which a place is solid. */
  readonly c: number | null;
  /** Where on the stack the factor of c lies, in a graded term. */
  readonly factor?: number;
  /** How far walls are moved outward besides. */
  readonly swell: number;
  readonly frame: Box;
  /** The length of its millimetre in the whole. */
  readonly scale: number;
  /** Between which z is held. */
  readonly heights: Heights;
  /** Between which the program is run, so that only those planes of kept samples are copied. */
  readonly reach: Heights;
}

/** A level above any at which the body still changes. What is never solid gets it. */
export function ceilingOf({ body, frame }: Pick<Implicit, 'body' | 'frame'>): number {
  const cells = cellsIn(body).map(({ cell, ratio }) => Math.max(...cell) * Math.max(1, ratio));
  const bounds = growingGrids(body).map(({ bound = 0 }) => bound);
  const ungraded = Math.max(...(cells.length > 0 ? cells : [longestSide(frame) / 2]), ...bounds);
  return ungraded / Math.min(1, factorsIn(body)[0]);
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

const densityOf = (lattice: Lattice): number[] => stepsOf(lattice).map((step) => 1 / step);
const localTo = ({ frame }: Setting, place: readonly number[]): number[] =>
  place.map((coordinate, axis) => coordinate - frame.min[axis]);
/** For what is taken as it stands, with no wall. */
const bare = (setting: Setting): Setting => ({ ...setting, c: 0, factor: undefined, swell: 0 });

class Writer {
  readonly #words: number[] = [];
  readonly #arena: Arena;
  readonly #field: Implicit;
  /** The blocks on the stack, now and at most. */
  #depth = 0;
  #deepest = 0;

  constructor(arena: Arena, field: Implicit) {
    this.#arena = arena;
    this.#field = field;
  }

  #emit(op: Op, whole: readonly number[] = [], real: readonly number[] = [], last: readonly number[] = []): void {
    const words = [op, ...whole, ...new Int32Array(Float32Array.from(real).buffer), ...last];
    this.#words.push(...words, ...Array<number>(OP_WORDS - words.length).fill(0));
    if (op === Op.Remap) this.#depth += WORK_BLOCKS;
    else if (op === Op.End) this.#depth -= WORK_BLOCKS;
    else this.#depth += op <= Op.Copy ? 1 : op === Op.Blend ? -2 : op >= Op.Min ? -1 : 0;
    this.#deepest = Math.max(this.#deepest, this.#depth);
  }

  finish(): Program {
    this.#emit(Op.End);
    // A grid works in the block above its own.
    const scratchBytes = BLOCK_BYTES * (WORK_BLOCKS + this.#deepest + 1);
    return { address: this.#arena.put(Int32Array.from(this.#words)), scratchBytes };
  }

  term(term: Term, setting: Setting): void {
    switch (term.op) {
      case 'union':
      case 'intersection':
      case 'difference':
        this.term(term.a, setting);
        if (term.op === 'difference') this.#negated(term.b, 0, setting);
        else this.term(term.b, setting);
        return this.#emit(term.op === 'union' ? Op.Min : Op.Max);
      case 'blend':
        return this.#blend(term, setting);
      case 'fixed':
        this.term(term.of, { ...(term.isWall ? setting : bare(setting)), c: term.level });
        return this.#harden(setting);
      case 'skin': {
        // Held this far from the ends, the distance is that to the sides alone.
        const [depth, height] = [2 * term.thickness, sidesOf(setting.frame)[2]];
        const held: Heights = [Math.min(depth, height / 2), Math.max(height - depth, height / 2)];
        return this.#negated(term.of, -term.thickness, { ...setting, heights: term.hasOpenEnds ? held : ANY_HEIGHT });
      }
      case 'grade':
        this.#table(term.by, 0, setting);
        if (this.#copiesFactor(setting)) this.#emit(Op.Multiply);
        this.term(term.of, { ...setting, factor: this.#depth });
        return this.#emit(Op.Top);
      case 'remap':
        return this.#remap(term, setting);
      case 'kept':
        this.term(term.of, setting);
        return this.#keep(term.kept, term.within, setting);
      case 'cell':
        this.#wall(term, setting, () => this.#cell(term, setting));
        break;
      case 'grid':
        this.#table(term, 1, setting);
        break;
      default: {
        const halves = sidesOf(term.box).map((side) => side / 2);
        const centre = localTo(setting, term.box.min).map((from, axis) => from + halves[axis]);
        this.#emit(SHAPE_OPS[term.op], [], [...centre, ...halves, ...setting.heights]);
      }
    }
    this.#grow(setting);
  }

  #copiesFactor({ factor }: Setting): boolean {
    if (factor !== undefined) this.#emit(Op.Copy, [this.#depth - factor]);
    return factor !== undefined;
  }

  /** Takes the level off a distance. */
  #grow(setting: Setting): void {
    const { c, swell } = setting;
    if (!this.#copiesFactor(setting)) {
      if (c || swell) this.#emit(Op.Scale, [], [1, -(c ?? 0) - swell]);
      return;
    }
    if (c !== null) this.#emit(Op.Scale, [], [-c, -swell]);
    this.#emit(c === null ? Op.Divide : Op.Add);
  }

  /** Ends something that does not grow. */
  #harden({ c, scale }: Setting): void {
    if (c === null) this.#emit(Op.Harden, [], [floorOf(this.#field) / scale, ceilingOf(this.#field) / scale]);
  }

  #negated(term: Term, added: number, setting: Setting): void {
    this.term(term, bare(setting));
    this.#emit(Op.Scale, [], [-1, added]);
    this.#harden(setting);
  }

  #table(table: CoarseMap, slopeBeyond: number, setting: Setting): void {
    const placing = [...densityOf(table), ...localTo(setting, table.box.min), ...setting.heights, slopeBeyond];
    this.#emit(Op.Grid, [this.#arena.put(table.values), ...table.shape], placing);
  }

  #cell(term: CellTerm, { frame }: Setting): void {
    const [width, depth, height] = sidesOf(frame);
    // So slight a grading would lose more to rounding than it changes.
    const mapping = term.mapping === 'graded' && Math.abs(term.ratio - 1) < 0.01 ? 'straight' : term.mapping;
    const constant = mapping === 'graded' ? (term.ratio - 1) / height : trueRadius(term, frame);
    const placing = new Int32Array(Float32Array.of(width / 2, depth / 2, constant).buffer);
    const table = [this.#arena.put(term.values), ...term.shape];
    this.#emit(Op.Cell, table, densityOf(term), [MAPPINGS[mapping], ...placing]);
  }

  /** Makes a wall of a cell's distance. Near the axis of a cylindrical lattice the cells have no room, so there it is solid. */
  #wall(term: CellTerm, { frame }: Setting, write: () => void): void {
    write();
    if (term.form === 'sheet') this.#emit(Op.Abs);
    if (term.mapping !== 'cylindrical') return;
    const [[width, depth], core] = [sidesOf(frame), trueRadius(term, frame) / 3];
    this.#emit(Op.Cylinder, [], [width / 2, depth / 2, 0, core, core, 1e30, ...ANY_HEIGHT]);
    this.#emit(Op.Min);
  }

  /** Two surfaces pass into one another. Anything else overlaps across the blend, since a mean of their distances has no wall. */
  #blend({ a, b, by, from, to }: Extract<Term, { op: 'blend' }>, setting: Setting): void {
    const weigh = () => this.#table(by, 0, { ...setting, heights: ANY_HEIGHT });
    if (a.op === 'cell' && b.op === 'cell' && a.form === b.form && a.form !== 'struts') {
      this.#wall(a.mapping === 'cylindrical' ? a : b, setting, () => {
        this.#cell(a, setting);
        this.#cell(b, setting);
        weigh();
        this.#emit(Op.Blend, [], [from, 1 / (to - from)]);
      });
      return this.#grow(setting);
    }
    const side = sidesOf(setting.frame)['uvw'.indexOf(by.text)] ?? longestSide(setting.frame);
    for (const [term, slope, end] of [[a, side, to] as const, [b, -side, from] as const]) {
      this.term(term, setting);
      weigh();
      this.#emit(Op.Scale, [], [slope, -slope * end]);
      this.#harden(setting);
      this.#emit(Op.Max);
    }
    this.#emit(Op.Min);
  }

  #remap({ of, frame, inward, scale }: Extract<Term, { op: 'remap' }>, setting: Setting): void {
    const { c, swell, heights, reach } = setting;
    const rows = [0, 1, 2].map((axis) => inward.slice(4 * axis, 4 * axis + 4));
    const matrix = rows.flatMap(([x, y, z, shift], axis) => {
      const [x0, y0, z0] = setting.frame.min;
      return [x, y, z, x * x0 + y * y0 + z * z0 + shift - frame.min[axis]];
    });
    const isUpright = rows.every((row, axis) => row.every((entry, k) => entry === 0 || k === axis || k === 3));
    const inside = (span: Heights, shift: number): Heights => {
      const [low, high] = span.map((z) => z * matrix[10] + shift);
      return isUpright ? [Math.min(low, high), Math.max(low, high)] : ANY_HEIGHT;
    };
    this.#emit(Op.Remap, [], matrix, [Number(isUpright)]);
    this.term(of, {
      ...setting,
      c: c && c / scale,
      swell: swell / scale,
      frame,
      scale: scale * setting.scale,
      heights: inside(heights, matrix[11]),
      reach: inside(reach, inward[11]),
    });
    this.#emit(Op.End);
    if (scale !== 1) this.#emit(Op.Scale, [], [scale, 0]);
  }

  /** The bits hold at their own level alone, which a remap may have rounded. */
  #keep(kept: Kept, within: Term | undefined, setting: Setting): void {
    const { c, factor, reach } = setting;
    if (c === null || factor !== undefined || Math.abs(c - kept.c) > 1e-14 * Math.abs(c)) return;
    const [[nx, ny, nz], step] = [kept.shape, stepsOf(kept)[2]];
    const [low, high] = reach.map((z) => Math.max(0, Math.min(nz - 2, Math.floor((z - kept.box.min[2]) / step))));
    const [first, end] = [Math.max(0, low - 1), Math.min(nz, high + 3)];
    const bits = this.#arena.put(kept.bits.subarray(first * ny * rowWords(nx), end * ny * rowWords(nx)));
    if (within) this.term(within, bare(setting));
    const placing = [...localTo(setting, kept.box.min), ...densityOf(kept)];
    this.#emit(Op.Keep, [bits, nx, ny, end - first, first], placing, [Number(kept.isFilled), Number(!!within)]);
    if (within) this.#emit(Op.Second);
  }
}

/** Makes a program in an arena, to be run between two heights. */
export type ProgramFor = (arena: Arena, field: Implicit, reach?: Heights) => Program;

export function programOf(termOf: (field: Implicit) => Term, c: number | null, swell = 0): ProgramFor {
  return (arena, field, reach = ANY_HEIGHT) => {
    const writer = new Writer(arena, field);
    writer.term(termOf(field), { c, swell, frame: field.frame, scale: 1, heights: ANY_HEIGHT, reach });
    return writer.finish();
  };
}

/** The whole of a field as one term: cut to its outline, and as it was settled. */
export function wholeOf(field: Implicit): Term {
  return field.kept && field.tidying ? { op: 'kept', of: trimmed(field), kept: field.kept } : trimmed(field);
}

/** The same before it is cut. */
export function bodyOf({ body, outline, kept, tidying }: Implicit): Term {
  return kept && tidying ? { op: 'kept', of: body, kept, within: outline } : body;
}

/** At most 0 in the solid at c. */
export const solidProgram = (c: number): ProgramFor => programOf(wholeOf, c);

/** The signed distance to the outline. */
export const outlineProgram = programOf(({ outline }) => outline, 0);

/** The least level at which a place is solid, crumbs and all. */
export const levelProgram = programOf(trimmed, null);
