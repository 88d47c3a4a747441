import { countOf, indicesOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit, LIMITS } from '../../../kernels/support/limits.ts';
import { counted } from '../../../kernels/support/text.ts';
import type { Grid, Vec3 } from '../../../kernels/values.ts';
import type { ReadContext } from '../reader.ts';

const FLOAT32_MAX = 3.4028234663852886e38;

const clamped = (sample: number): number => Math.max(-FLOAT32_MAX, Math.min(FLOAT32_MAX, sample));
const binnedShape = (shape: Vec3, bin: number): Vec3 => vec3((axis) => Math.max(1, Math.floor(shape[axis] / bin)));

/** Refuses a volume that is too large even when binned as asked. */
function checkShape(shape: Vec3, { bin = 1 }: ReadContext): void {
  if (!(countOf(shape) > 0)) throw new InputError('The volume holds no samples. Check what was exported.');
  let enough = bin;
  while (enough < 16 && countOf(binnedShape(shape, enough)) > LIMITS.samples) enough++;
  checkLimit(
    'samples',
    countOf(binnedShape(shape, bin)),
    `Set Bin on reading (bin) to ${enough}, or crop the volume first.`,
  );
}

/** Which of a pixel's channels to read, from 0. Unless one was chosen it is the first, with a warning. */
export function channelAmong(count: number, { channel, warn }: ReadContext): number {
  if (count <= 1) return 0;
  if (channel === undefined)
    warn(`The scan has ${count} channels or colours. Only the first was read: set Channel (channel) to choose.`);
  else if (channel > count)
    throw new InputError(`The scan has only ${counted(count, 'channel')}. Set Channel (channel) to one of them.`);
  return (channel ?? 1) - 1;
}

export function warnOfTimes(count: number, { warn }: ReadContext): void {
  if (count > 1)
    warn(`The scan is a series of ${count} times. Only the first was read: save another by itself to use it.`);
}

/** Gathers a grid's samples. It holds doubles as well only from the first sample that float32 would round. */
export class Volume {
  /** As the file has it, and as it is kept. */
  readonly #stored: Vec3;
  readonly #shape: Vec3;
  readonly #bins: Vec3;
  readonly #values: Float32Array;
  #precise?: Float64Array;

  constructor(shape: Vec3, context: ReadContext) {
    const { bin = 1 } = context;
    checkShape(shape, context);
    this.#stored = shape;
    this.#shape = binnedShape(shape, bin);
    this.#bins = vec3((axis) => Math.min(bin, shape[axis]));
    this.#values = new Float32Array(countOf(this.#shape));
  }

  /** Stores `count` samples of one row, from index `start` of the whole on. */
  set(samples: Float64Array, count: number, start: number): void {
    if (countOf(this.#bins) > 1) return this.#addToBins(samples, count, start);
    const values = this.#values;
    for (let i = 0; i < count; i++) {
      const sample = samples[i];
      values[start + i] = sample;
      if (values[start + i] - sample !== 0) this.#keepRounded(sample, start + i);
    }
    this.#precise?.set(samples.subarray(0, count), start);
  }

  /** Its box counts the file's voxels. */
  grid(): Grid {
    const [shape, bins, values] = [this.#shape, this.#bins, this.#values];
    if (countOf(bins) > 1)
      for (let i = 0, size = countOf(bins); i < values.length; i++) values[i] = clamped(values[i] / size);
    const min = vec3((axis) => (bins[axis] - 1) / 2);
    const box = { min, max: vec3((axis) => min[axis] + (shape[axis] - 1) * bins[axis]) };
    return { kind: 'grid', shape, box, values, ...(this.#precise && { precise: this.#precise }) };
  }

  #addToBins(samples: Float64Array, count: number, start: number): void {
    const [[nx, ny, nz], [bin], values] = [this.#shape, this.#bins, this.#values];
    const place = indicesOf(this.#stored, start);
    const [left, y, z] = [place[0], Math.floor(place[1] / this.#bins[1]), Math.floor(place[2] / this.#bins[2])];
    if (y >= ny || z >= nz) return;
    for (let i = 0, row = (z * ny + y) * nx, end = Math.min(count, nx * bin - left); i < end; i++) {
      this.#checkFinite(samples[i], start + i);
      values[row + (((left + i) / bin) | 0)] += clamped(samples[i]);
    }
  }

  #checkFinite(sample: number, index: number): void {
    if (Number.isFinite(sample)) return;
    const place = indicesOf(this.#stored, index).join(', ');
    throw new InputError(
      `The sample at x, y, z = ${place} is ${sample}, and all must be finite. Replace such samples with a number.`,
    );
  }

  #keepRounded(sample: number, index: number): void {
    this.#checkFinite(sample, index);
    this.#precise ??= new Float64Array(this.#values);
    this.#values[index] = clamped(sample);
  }
}
