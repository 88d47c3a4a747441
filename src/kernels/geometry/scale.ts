import type { Box, Grid, Provenance, Spline, Surface } from '../values.ts';
import { boundsOf, vec3 } from './lattice.ts';
import { isInMillimetres, surfaceBoxOf } from './meaning.ts';

export function extentOf(value: Surface | Grid | Spline): Box {
  return 'positions' in value ? boundsOf(value.positions) : surfaceBoxOf(value);
}

function scaledBox({ min, max }: Box, factor: number): Box {
  return { min: vec3((axis) => min[axis] * factor), max: vec3((axis) => max[axis] * factor) };
}

function scaledProvenance(provenance: Provenance, factor: number): Provenance {
  const steps = Object.entries(provenance.steps).map(([name, step]) => [name, step * factor] as const);
  return { ...provenance, surfaceBox: scaledBox(provenance.surfaceBox, factor), steps: Object.fromEntries(steps) };
}

/** Scales about the origin, reusing the arrays. A spline's distances scale too; a volume's values do not. */
export function scaled(value: Surface | Grid | Spline, factor: number): Surface | Grid | Spline {
  if ('positions' in value || (value.kind === 'spline' && isInMillimetres(value))) {
    const lengths = value.kind === 'spline' ? value.controls : value.positions;
    for (let i = 0; i < lengths.length; i++) lengths[i] *= factor;
  }
  if ('positions' in value) return value;
  const provenance = value.provenance && { provenance: scaledProvenance(value.provenance, factor) };
  return { ...value, box: scaledBox(value.box, factor), ...provenance };
}
