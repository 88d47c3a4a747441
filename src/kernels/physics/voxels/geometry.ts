// What the voxels alone tell of how far a result can be trusted.

import { countOf } from '../../geometry/lattice.ts';
import { AXES, Phase, type Voxels } from './voxels.ts';

/** Opposite faces of a cell may differ this many times as much as the planes next to them do, plus a share of their area. */
const [SEAM_FACTOR, SEAM_SHARE] = [1.5, 0.002];

export interface Geometry {
  /** How many voxels there are of each `Phase`. */
  readonly counts: readonly number[];
  /** The mean width of the pores and of the solid in voxels, as twice the volume over the area between them. */
  readonly widths: readonly [pore: number, solid: number];
  /** For a cell: the axes whose opposite faces do not go on into each other, and the share of them that differs. */
  readonly seams: readonly { readonly axis: number; readonly share: number }[];
  /** The axes along which a shaped part's ends are narrower than the rest of it. */
  readonly tapers: readonly number[];
}

/** For each plane across an axis: its voxels within the part, and those that differ in the next plane, or in the first. */
interface Planes {
  readonly inside: Int32Array;
  readonly changes: Int32Array;
}

function tallyRow({ shape, phases }: Voxels, y: number, z: number, planes: readonly Planes[], tally: Int32Array): void {
  const nx = shape[0];
  const first = nx * (y + shape[1] * z);
  const nextY = nx * (y + 1 < shape[1] ? 1 : 1 - shape[1]);
  const nextZ = nx * shape[1] * (z + 1 < shape[2] ? 1 : 1 - shape[2]);
  for (let x = 0, at = first; x < nx; x++, at++) {
    const phase = phases[at];
    tally[phase]++;
    if (phase === Phase.outside) continue;
    planes[0].inside[x]++;
    planes[1].inside[y]++;
    planes[2].inside[z]++;
    if (phases[x + 1 < nx ? at + 1 : first] === 1 - phase) planes[0].changes[x]++;
    if (phases[at + nextY] === 1 - phase) planes[1].changes[y]++;
    if (phases[at + nextZ] === 1 - phase) planes[2].changes[z]++;
  }
}

const sumOf = (counts: Int32Array): number => counts.reduce((a, b) => a + b, 0);

export function geometryOf(voxels: Voxels, pulse: () => void): Geometry {
  const { shape, isPeriodic } = voxels;
  const tally = new Int32Array(3);
  const planes = shape.map((length) => ({ inside: new Int32Array(length), changes: new Int32Array(length) }));
  for (let z = 0; z < shape[2]; z++) {
    pulse();
    for (let y = 0; y < shape[1]; y++) tallyRow(voxels, y, z, planes, tally);
  }
  const within = planes.map(({ changes }) => changes.subarray(0, -1));
  // Exact for a plane of any tilt, whose three shadows these are.
  const area = Math.hypot(...planes.map(({ changes }, axis) => sumOf(isPeriodic ? changes : within[axis])));
  const seams = AXES.flatMap((axis) => {
    const [across, face] = [planes[axis].changes[shape[axis] - 1], countOf(shape) / shape[axis]];
    // A flat wall may begin at the border, but then another plane has as sharp a change.
    const sharpest = within[axis].reduce((a, b) => Math.max(a, b), 0);
    return isPeriodic && across > SEAM_FACTOR * sharpest + SEAM_SHARE * face ? [{ axis, share: across / face }] : [];
  });
  const tapers = AXES.filter((axis) => {
    const { inside } = planes[axis];
    return Math.min(inside[0], inside[shape[axis] - 1]) < (0.9 * sumOf(inside)) / shape[axis];
  });
  const widthOf = (phase: number) => (area > 0 ? (2 * tally[phase]) / area : Infinity);
  return { counts: [...tally], widths: [widthOf(Phase.pore), widthOf(Phase.solid)], seams, tapers };
}
