// Which voxels of a phase lie on a way through the sample, and along which axes.

import { DisjointSets } from '../../support/disjoint-sets.ts';
import type { Progress } from '../../support/progress.ts';
import { AXES, type Voxels } from './voxels.ts';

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

/** The stretches of a phase along x: where each row's start, and the first voxel of each and the one after its last. */
interface Runs {
  readonly rows: Int32Array;
  readonly ends: Int32Array;
}

/** Five numbers each: two runs that touch across the border of a cell, and the copy of the cell that the second lies in. */
type Seams = number[];

function runsOf({ shape: [nx, ny, nz], phases }: Voxels, phase: number, progress: Progress): Runs {
  const rows = new Int32Array(ny * nz + 1);
  let ends = new Int32Array(4 * nx);
  for (let row = 0; row < ny * nz; row++) {
    if (row % ny === 0) progress(0);
    if (2 * rows[row] + nx + 1 > ends.length) {
      const grown = new Int32Array(2 * ends.length);
      grown.set(ends);
      ends = grown;
    }
    rows[row + 1] = addRuns(phases, row * nx, nx, phase, ends, 2 * rows[row]) / 2;
  }
  return { rows, ends };
}

function addRuns(
  phases: Uint8Array,
  first: number,
  nx: number,
  phase: number,
  ends: Int32Array,
  count: number,
): number {
  for (let x = 0; x < nx; x++) if ((phases[first + x] === phase) !== ((count & 1) === 1)) ends[count++] = x;
  if (count & 1) ends[count++] = nx;
  return count;
}

/** Joins the runs that touch within the box, and returns those that touch across its border. */
function joinRuns(voxels: Voxels, { rows, ends }: Runs, joint: Joint, pieces: DisjointSets, progress: Progress): Seams {
  const [[nx, ny, nz], { isPeriodic }] = [voxels.shape, voxels];
  const reach = joint === 'corner' ? 1 : 0;
  const seams: Seams = [];
  const joinRows = (y: number, z: number, dy: number, dz: number) => {
    const copyY = y + dy < 0 ? -1 : y + dy < ny ? 0 : 1;
    const copyZ = z + dz < nz ? 0 : 1;
    if ((copyY || copyZ) && !isPeriodic) return;
    const row = y + ny * z;
    const other = y + dy - copyY * ny + ny * (z + dz - copyZ * nz);
    const lastA = rows[row + 1] - 1;
    const lastB = rows[other + 1] - 1;
    if (lastA < rows[row] || lastB < rows[other]) return;
    for (let a = rows[row], b = rows[other]; (dy || dz) && a <= lastA && b <= lastB;) {
      if (ends[2 * a] < ends[2 * b + 1] + reach && ends[2 * b] < ends[2 * a + 1] + reach) {
        if (copyY || copyZ) seams.push(a, b, 0, copyY, copyZ);
        else pieces.join(a, b);
      }
      if (ends[2 * a + 1] < ends[2 * b + 1]) a++;
      else b++;
    }
    if (!isPeriodic || (!reach && (dy || dz))) return;
    if (ends[2 * lastA + 1] === nx && ends[2 * rows[other]] === 0) seams.push(lastA, rows[other], 1, copyY, copyZ);
    if (ends[2 * rows[row]] === 0 && ends[2 * lastB + 1] === nx) seams.push(rows[row], lastB, -1, copyY, copyZ);
  };
  for (let z = 0; z < nz; z++) {
    progress(0);
    for (let y = 0; y < ny; y++) {
      joinRows(y, z, 0, 0);
      joinRows(y, z, 1, 0);
      for (let dy = 0 - reach; dy <= reach; dy++) joinRows(y, z, dy, 1);
    }
  }
  return seams;
}

/** Walks from piece to piece over the seams. A piece that is reached in two copies of the cell spans what lies between. */
function markWindings(seams: Seams, pieces: DisjointSets, bits: Uint8Array): void {
  // Each crossing is the piece that it leads to, and then three digits in base 3 for the copy that this lies in.
  const crossings = new Map<number, Set<number>>();
  const add = (from: number, crossing: number) =>
    crossings.get(from)?.add(crossing) ?? crossings.set(from, new Set([crossing]));
  for (let i = 0; i < seams.length; i += 5) {
    const shift = seams[i + 2] + 3 * seams[i + 3] + 9 * seams[i + 4];
    add(pieces.rootOf(seams[i]), 27 * pieces.rootOf(seams[i + 1]) + 13 + shift);
    add(pieces.rootOf(seams[i + 1]), 27 * pieces.rootOf(seams[i]) + 13 - shift);
  }
  for (const start of crossings.keys()) {
    const copies = new Map([[start, [0, 0, 0]]]);
    let spanned = 0;
    for (const [piece, copy] of copies) {
      for (const crossing of crossings.get(piece) ?? []) {
        const reached = AXES.map((axis) => copy[axis] + (Math.floor(crossing / 3 ** axis) % 3) - 1);
        const known = copies.get(Math.floor(crossing / 27));
        if (known) for (const axis of AXES) spanned |= Number(known[axis] !== reached[axis]) << axis;
        else copies.set(Math.floor(crossing / 27), reached);
      }
      crossings.delete(piece);
    }
    for (const piece of copies.keys()) bits[piece] = spanned;
  }
}

function markCrossings({ shape: [nx, ny, nz] }: Voxels, { rows, ends }: Runs, pieces: DisjointSets, bits: Uint8Array) {
  for (let row = 0; row < ny * nz; row++) {
    const faces =
      (row % ny === 0 ? 2 : 0) | (row < ny ? 4 : 0) | (row % ny === ny - 1 ? 16 : 0) | (row >= ny * (nz - 1) ? 32 : 0);
    for (let run = rows[row]; run < rows[row + 1]; run++)
      bits[pieces.rootOf(run)] |= faces | (ends[2 * run] === 0 ? 1 : 0) | (ends[2 * run + 1] === nx ? 8 : 0);
  }
  for (let run = 0; run < bits.length; run++) bits[run] &= bits[run] >> 3;
}

export function spansOf(voxels: Voxels, phase: number, joint: Joint, progress: Progress): Spans {
  const runs = runsOf(voxels, phase, progress);
  const { rows, ends } = runs;
  const ofPiece = new Uint8Array(rows[rows.length - 1]);
  const pieces = new DisjointSets(ofPiece.length);
  const seams = joinRuns(voxels, runs, joint, pieces, progress);
  if (voxels.isPeriodic) markWindings(seams, pieces, ofPiece);
  else markCrossings(voxels, runs, pieces, ofPiece);

  const bits = new Uint8Array(voxels.phases.length);
  const counts = Array.from({ length: 8 }, () => 0);
  for (let row = 0, at = 0; row + 1 < rows.length; row++, at += voxels.shape[0]) {
    for (let run = rows[row]; run < rows[row + 1]; run++) {
      const own = ofPiece[pieces.rootOf(run)];
      bits.fill(own, at + ends[2 * run], at + ends[2 * run + 1]);
      counts[own] += ends[2 * run + 1] - ends[2 * run];
    }
  }
  return { bits, counts };
}

/** The voxels whose pieces span all the axes in a set of bits. */
export function countSpanning({ counts }: Spans, axes: number): number {
  return counts.reduce((sum, count, bits) => ((bits & axes) === axes ? sum + count : sum), 0);
}
