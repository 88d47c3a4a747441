import { countOf } from '../../geometry/lattice.ts';
import { Phase, stridesOf, type Voxels } from '../voxels/voxels.ts';

export interface WallShear {
  /** The rate of shear in each voxel of pore that touches the solid, and NaN elsewhere. */
  readonly rates: Float32Array;
  /** By area, or null where there is no wall. */
  readonly mean: number | null;
}

/** The drag on a voxel's faces with the solid, spread over the slanting wall that those steps stand for. */
export function wallShearOf(
  { shape, steps, phases, isPeriodic }: Voxels,
  velocity: Float32Array,
  pulse: () => void,
): WallShear {
  const rates = new Float32Array(countOf(shape)).fill(NaN);
  const strides = stridesOf(shape);
  const wallsAcross = (at: number, i: number, axis: number) => {
    const [stride, last] = [strides[axis], shape[axis] - 1];
    const before = i > 0 ? phases[at - stride] : isPeriodic ? phases[at + last * stride] : Phase.outside;
    const after = i < last ? phases[at + stride] : isPeriodic ? phases[at - last * stride] : Phase.outside;
    return (Number(before === Phase.solid) + Number(after === Phase.solid)) / steps[axis];
  };
  let [drags, areas] = [0, 0];
  for (let z = 0, at = 0; z < shape[2]; z++) {
    pulse();
    for (let y = 0; y < shape[1]; y++) {
      for (let x = 0; x < shape[0]; x++, at++) {
        if (phases[at] !== Phase.pore) continue;
        const [ax, ay, az] = [wallsAcross(at, x, 0), wallsAcross(at, y, 1), wallsAcross(at, z, 2)];
        if (ax + ay + az === 0) continue;
        const speed = Math.hypot(velocity[3 * at], velocity[3 * at + 1], velocity[3 * at + 2]);
        const [drag, area] = [2 * speed * (ax / steps[0] + ay / steps[1] + az / steps[2]), Math.hypot(ax, ay, az)];
        rates[at] = drag / area;
        drags += drag;
        areas += area;
      }
    }
  }
  return { rates, mean: areas > 0 ? drags / areas : null };
}
