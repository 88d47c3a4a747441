// What the voxels alone tell of how far a result can be trusted.
import { countOf } from '../lattice.ts';
import { AXES, Phase, stridesOf, type Voxels } from './voxels.ts';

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
function planesAcross({ shape, phases }: Voxels, axis: number) {
  const [length, stride] = [shape[axis], stridesOf(shape)[axis]];
  const [inside, changes] = [new Int32Array(length), new Int32Array(length)];
  for (let block = 0; block < phases.length; block += length * stride) {
    for (let plane = 0, at = block; plane < length; plane++) {
      const next = stride * (plane + 1 < length ? 1 : 1 - length);
      let [own, differing] = [0, 0];
      for (const end = at + stride; at < end; at++) {
        own += 1 - (phases[at] >> 1);
        differing += phases[at] + phases[at + next] === Phase.pore + Phase.solid ? 1 : 0;
      }
      inside[plane] += own;
      changes[plane] += differing;
    }
  }
  return { inside, changes };
}

const sumOf = (counts: Int32Array): number => counts.reduce((a, b) => a + b, 0);

export function geometryOf(voxels: Voxels, pulse: () => void): Geometry {
  const { shape, phases, isPeriodic } = voxels;
  const tally = new Int32Array(3);
  for (let i = 0; i < phases.length; i++) tally[phases[i]]++;
  const planes = AXES.map((axis) => (pulse(), planesAcross(voxels, axis)));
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
