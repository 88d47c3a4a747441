import type { Box, Grid, Provenance, Spline, Surface } from '../values.ts';
import { boundsOf, vec3 } from './lattice.ts';

/** The box of what a value stands for. For a field made from a surface, that is the surface's, without the margin. */
export function extentOf(value: Surface | Grid | Spline): Box {
  return 'positions' in value ? boundsOf(value.positions) : (value.provenance?.surfaceBox ?? value.box);
}

function scaledBox({ min, max }: Box, factor: number): Box {
  return { min: vec3((axis) => min[axis] * factor), max: vec3((axis) => max[axis] * factor) };
}

function scaledProvenance(provenance: Provenance, factor: number): Provenance {
  const steps = Object.entries(provenance.steps).map(([name, step]) => [name, step * factor] as const);
  return { ...provenance, surfaceBox: scaledBox(provenance.surfaceBox, factor), steps: Object.fromEntries(steps) };
}

/** Scales about the origin, reusing the arrays. A spline's values are distances and scale too; a volume's do not. */
export function scaled(value: Surface | Grid | Spline, factor: number): Surface | Grid | Spline {
  if (value.kind !== 'grid') {
    const lengths = value.kind === 'spline' ? value.controls : value.positions;
    for (let i = 0; i < lengths.length; i++) lengths[i] *= factor;
  }
  if ('positions' in value) return value;
  const provenance = value.provenance && { provenance: scaledProvenance(value.provenance, factor) };
  return { ...value, box: scaledBox(value.box, factor), ...provenance };
}
