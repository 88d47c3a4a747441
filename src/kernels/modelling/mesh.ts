// A solid as a mesh that is held, or where that would be too large, as a stream.

import { inShapeOf } from '../geometry/arrange.ts';
import type { MeshStream } from '../meshing/stream.ts';
import { InputError } from '../support/errors.ts';
import { LIMITS } from '../support/limits.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure, percent } from '../support/text.ts';
import type { Mesh, Solid, SurfaceFigures } from '../values.ts';
import { settled } from './settle.ts';
import { boundaryOf, type Sampled, surfaceOf } from './surface.ts';

export type StandIn = Solid & { readonly surface: SurfaceFigures };

/** A mesh that misses the volume of its solid by more than this is warned of. */
const NOTABLE_MISS = 0.02;

function checkedSurface(solid: Solid, warn: (text: string) => void, progress: Progress): SurfaceFigures {
  const surface = surfaceOf(solid, progress);
  const miss = surface.volume / solid.volume - 1;
  if (Math.abs(miss) > NOTABLE_MISS) {
    warn(
      `The mesh has ${percent(Math.abs(miss))} ${miss < 0 ? 'less' : 'more'} material than the part, whose walls are too thin for its samples. Choose a thicker wall, or a smaller Sample step (step) on Fill.`,
    );
  }
  return surface;
}

/** Past `most` triangles, the solid stands in for its mesh. */
export function meshed(
  sampled: Sampled,
  warn: (text: string) => void,
  progress: Progress,
  most: number = LIMITS.triangles,
): Mesh | StandIn {
  const standIn = (own: Progress): StandIn => {
    const solid = settled(sampled, part(own, 0, 0.3));
    return { ...solid, surface: checkedSurface(solid, warn, part(own, 0.3, 1)) };
  };
  const known = sampled.field.kind === 'implicit' ? standIn(part(progress, 0, 0.6)) : undefined;
  const rest = part(progress, known ? 0.6 : 0, 1);
  const boundary = boundaryOf(known ?? sampled, part(rest, 0, 0.4), known?.surface.swell);
  if (boundary.counts.triangles > most) return known ?? standIn(part(rest, 0.4, 1));
  return inShapeOf(sampled.field.provenance, boundary.whole(part(rest, 0.4, 1)));
}

/** For a node that takes a mesh or a solid. */
export function meshOf(value: Mesh | Solid, warn: (text: string) => void, progress: Progress): Mesh | StandIn {
  if (value.kind === 'mesh') return value;
  return value.surface ? { ...value, surface: value.surface } : meshed(value, warn, progress);
}

export function streamOfSolid(solid: Solid, warn: (text: string) => void, progress: Progress): MeshStream {
  const { box, swell, vertices, triangles } = solid.surface ?? checkedSurface(solid, warn, progress);
  if (triangles >= 2 ** 32)
    throw new InputError(
      `The mesh has ${figure(triangles)} triangles, more than a file can count. Write slices instead.`,
    );
  return { box, counts: { vertices, triangles }, pieces: (own) => boundaryOf(solid, () => own(0), swell).pieces(own) };
}
