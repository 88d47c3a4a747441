import type { Mesh } from '../../../kernels/values.ts';

export interface ColourScale {
  readonly label: string;
  readonly low: number;
  readonly high: number;
  /** Whether any value lies under `low`, or over `high`. */
  readonly under: boolean;
  readonly over: boolean;
}

/** Enough values to place a scale by. */
export const SCALE_SAMPLES = 20_000;

/** A scale over all but the most extreme of the finite values, so that a few outliers do not flatten it. */
export function colourScale(label: string, values: Float32Array): ColourScale {
  const sorted = values.filter(Number.isFinite).sort();
  const [least, greatest] = [sorted[0] ?? 0, sorted.at(-1) ?? 1];
  const spare = Math.floor(sorted.length / 200);
  const [low, high] = [sorted[spare], sorted[sorted.length - 1 - spare]];
  if (high > low) return { label, low, high, under: least < low, over: greatest > high };
  return { label, low: least, high: greatest > least ? greatest : least + 1, under: false, over: false };
}

const scales = new WeakMap<Float32Array, ColourScale>();

function scaleOf({ name, unit, values }: NonNullable<Mesh['scalar']>): ColourScale {
  const count = Math.min(values.length, SCALE_SAMPLES);
  const some = () => Float32Array.from({ length: count }, (_, i) => values[Math.floor((i * values.length) / count)]);
  const scale = scales.get(values) ?? colourScale(unit ? `${name} (${unit})` : name, some());
  scales.set(values, scale);
  return scale;
}

/** One scale for the measures of these meshes, so that a colour means the same on each. None if they measure unlike things. */
export function scaleOfMeshes(meshes: readonly Mesh[]): ColourScale | undefined {
  const own = meshes.flatMap(({ scalar }) => (scalar ? scaleOf(scalar) : []));
  if (new Set(own.map(({ label }) => label)).size !== 1) return undefined;
  return {
    label: own[0].label,
    low: Math.min(...own.map(({ low }) => low)),
    high: Math.max(...own.map(({ high }) => high)),
    under: own.some(({ under }) => under),
    over: own.some(({ over }) => over),
  };
}
