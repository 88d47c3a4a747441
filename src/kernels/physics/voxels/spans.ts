// Which voxels of a phase lie on a way through the sample, and along which axes.

import { type Components, componentsOf, rootAt } from '../../solid/components.ts';
import type { Progress } from '../../support/progress.ts';
import { AXES, stridesOf, type Voxels } from './voxels.ts';

/** What joins two voxels: only a face, or an edge or a corner too. */
export type Joint = 'face' | 'corner';

export interface Spans {
  /**
   * For each voxel, a bit for each axis that its piece spans: from face to face of a finite sample, or round a periodic
   * cell onto a copy of itself that lies further along that axis. 0 for the other phases.
   */
  readonly bits: Uint8Array;
  /** How many voxels have each value of those bits. Those of the phase that span nothing come first. */
  readonly counts: readonly number[];
}

/** For each piece, where it leads over the border of a cell: 27 times a piece, plus three digits in base 3 for its copy. */
type Crossings = Map<number, Set<number>>;

const DIGITS = [1, 3, 9];

function crossingsOf({ shape }: Voxels, pieces: Components, reach: number, progress: Progress): Crossings {
  const crossings: Crossings = new Map();
  const add = (from: number, crossing: number) =>
    crossings.get(from)?.add(crossing) ?? crossings.set(from, new Set([crossing]));
  const strides = stridesOf(shape);
  for (const axis of AXES) {
    const [u, v] = AXES.filter((other) => other !== axis);
    const [nu, nv] = [shape[u], shape[v]];
    const [near, far] = [0, shape[axis] - 1].map((level) =>
      new Int32Array(nu * nv).map((_, i) =>
        rootAt(pieces, level * strides[axis] + (i % nu) * strides[u] + Math.floor(i / nu) * strides[v]),
      ),
    );
    progress(0);
    far.forEach((from, i) => {
      for (let y = Math.floor(i / nu) - reach; from >= 0 && y <= Math.floor(i / nu) + reach; y++) {
        for (let x = (i % nu) - reach; x <= (i % nu) + reach; x++) {
          const to = near[((x + nu) % nu) + nu * ((y + nv) % nv)];
          if (to < 0) continue;
          const shift = DIGITS[axis] + Math.floor(x / nu) * DIGITS[u] + Math.floor(y / nv) * DIGITS[v];
          add(from, 27 * to + 13 + shift);
          add(to, 27 * from + 13 - shift);
        }
      }
    });
  }
  return crossings;
}

/** Walks from piece to piece over the borders. A piece that is reached in two copies of the cell spans what lies between. */
function markWindings(crossings: Crossings, bits: Uint8Array): void {
  for (const start of crossings.keys()) {
    const copies = new Map([[start, [0, 0, 0]]]);
    let spanned = 0;
    for (const [piece, copy] of copies) {
      for (const crossing of crossings.get(piece) ?? []) {
        const reached = AXES.map((axis) => copy[axis] + (Math.floor(crossing / DIGITS[axis]) % 3) - 1);
        const known = copies.get(Math.floor(crossing / 27));
        if (known) for (const axis of AXES) spanned |= Number(known[axis] !== reached[axis]) << axis;
        else copies.set(Math.floor(crossing / 27), reached);
      }
      crossings.delete(piece);
    }
    for (const piece of copies.keys()) bits[piece] = spanned;
  }
}

function markFaces({ shape: [nx, ny, nz] }: Voxels, { starts, ends, roots }: Components, bits: Uint8Array): void {
  for (let run = 0; run < roots.length; run++) {
    const row = Math.floor(starts[run] / nx);
    const near = (starts[run] === row * nx ? 1 : 0) | (row % ny === 0 ? 2 : 0) | (row < ny ? 4 : 0);
    const far = (ends[run] === (row + 1) * nx ? 1 : 0) | (row % ny === ny - 1 ? 2 : 0) | (row >= ny * (nz - 1) ? 4 : 0);
    bits[roots[run]] |= near | (far << 3);
  }
  for (let run = 0; run < bits.length; run++) bits[run] &= bits[run] >> 3;
}

export function spansOf(voxels: Voxels, phase: number, joint: Joint, progress: Progress): Spans {
  const pieces = componentsOf(voxels.phases, phase, voxels.shape, joint === 'corner', () => progress(0));
  const { starts, ends, roots } = pieces;
  const ofPiece = new Uint8Array(roots.length);
  if (voxels.isPeriodic) markWindings(crossingsOf(voxels, pieces, Number(joint === 'corner'), progress), ofPiece);
  else markFaces(voxels, pieces, ofPiece);

  const bits = new Uint8Array(voxels.phases.length);
  const counts = Array.from({ length: 8 }, () => 0);
  for (let run = 0; run < roots.length; run++) {
    bits.fill(ofPiece[roots[run]], starts[run], ends[run]);
    counts[ofPiece[roots[run]]] += ends[run] - starts[run];
  }
  return { bits, counts };
}

/** The voxels whose pieces span all the axes in a set of bits. */
export function countSpanning({ counts }: Spans, axes: number): number {
  return counts.reduce((sum, count, bits) => ((bits & axes) === axes ? sum + count : sum), 0);
}
