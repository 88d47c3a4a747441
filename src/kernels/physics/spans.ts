// Which voxels of a phase lie on a way through the sample, and along which axes.
import type { Progress } from '../progress.ts';
import { DisjointSets } from '../survey/disjoint-sets.ts';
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

/** Two runs that touch across the border of a cell, and the copy of the cell in which the second lies. */
type Seam = readonly [a: number, b: number, x: number, y: number, z: number];

function runsOf({ shape: [nx, ny, nz], phases }: Voxels, phase: number, progress: Progress): Runs {
  const rows = new Int32Array(ny * nz + 1);
  let [ends, count] = [new Int32Array(4 * nx), 0];
  for (let row = 0; row < ny * nz; row++) {
    if (row % ny === 0) progress(0);
    if (count + nx + 1 > ends.length) {
      const grown = new Int32Array(2 * ends.length);
      grown.set(ends);
      ends = grown;
    }
    for (let x = 0, at = row * nx; x < nx; x++)
      if ((phases[at + x] === phase) !== ((count & 1) === 1)) ends[count++] = x;
    if (count & 1) ends[count++] = nx;
    rows[row + 1] = count / 2;
  }
  return { rows, ends };
}

/** Joins the runs that touch within the box, and returns those that touch across its border. */
function joinRuns(
  voxels: Voxels,
  { rows, ends }: Runs,
  joint: Joint,
  pieces: DisjointSets,
  progress: Progress,
): Seam[] {
  const [nx, ny, nz] = voxels.shape;
  const reach = joint === 'corner' ? 1 : 0;
  const seams: Seam[] = [];
  const joinRows = (y: number, z: number, dy: number, dz: number) => {
    const [sy, sz] = [Math.floor((y + dy) / ny), Math.floor((z + dz) / nz)];
    if ((sy || sz) && !voxels.isPeriodic) return;
    const [row, other] = [y + ny * z, y + dy - sy * ny + ny * (z + dz - sz * nz)];
    const [firstA, lastA, firstB, lastB] = [rows[row], rows[row + 1] - 1, rows[other], rows[other + 1] - 1];
    if (lastA < firstA || lastB < firstB) return;
    for (let a = firstA, b = firstB; (dy || dz) && a <= lastA && b <= lastB;) {
      if (ends[2 * a] < ends[2 * b + 1] + reach && ends[2 * b] < ends[2 * a + 1] + reach) {
        if (sy || sz) seams.push([a, b, 0, sy, sz]);
        else pieces.join(a, b);
      }
      if (ends[2 * a + 1] < ends[2 * b + 1]) a++;
      else b++;
    }
    if (!voxels.isPeriodic || (!reach && (dy || dz))) return;
    if (ends[2 * lastA + 1] === nx && ends[2 * firstB] === 0) seams.push([lastA, firstB, 1, sy, sz]);
    if (ends[2 * firstA] === 0 && ends[2 * lastB + 1] === nx) seams.push([firstA, lastB, -1, sy, sz]);
  };
  for (let z = 0; z < nz; z++) {
    progress(0);
    for (let y = 0; y < ny; y++) {
      joinRows(y, z, 0, 0);
      joinRows(y, z, 1, 0);
      for (let dy = -reach; dy <= reach; dy++) joinRows(y, z, dy, 1);
    }
  }
  return seams;
}

/** Walks from piece to piece over the seams. A piece that is reached in two copies of the cell spans what lies between. */
function markWindings(seams: readonly Seam[], pieces: DisjointSets, bits: Uint8Array): void {
  const crossings = new Map<number, number[]>();
  const add = (from: number, ...crossing: number[]) =>
    (crossings.get(from) ?? crossings.set(from, []).get(from))?.push(...crossing);
  for (const [a, b, x, y, z] of seams) {
    add(pieces.rootOf(a), pieces.rootOf(b), x, y, z);
    add(pieces.rootOf(b), pieces.rootOf(a), -x, -y, -z);
  }
  for (const start of crossings.keys()) {
    const copies = new Map([[start, [0, 0, 0]]]);
    let spanned = 0;
    for (const [piece, copy] of copies) {
      const own = crossings.get(piece) ?? [];
      crossings.delete(piece);
      for (let i = 0; i < own.length; i += 4) {
        const known = copies.get(own[i]);
        if (known) for (const axis of AXES) spanned |= Number(known[axis] !== copy[axis] + own[i + 1 + axis]) << axis;
        else copies.set(own[i], [copy[0] + own[i + 1], copy[1] + own[i + 2], copy[2] + own[i + 3]]);
      }
    }
    for (const piece of copies.keys()) bits[piece] = spanned;
  }
}

function markCrossings({ shape: [nx, ny, nz] }: Voxels, { rows, ends }: Runs, pieces: DisjointSets, bits: Uint8Array) {
  for (let row = 0; row < ny * nz; row++) {
    const [y, z] = [row % ny, Math.floor(row / ny)];
    const faces = (y === 0 ? 2 : 0) | (z === 0 ? 4 : 0) | (y === ny - 1 ? 16 : 0) | (z === nz - 1 ? 32 : 0);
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
