// A solid as a mesh that is held, or where that would be too large, as a stream.

import { inShapeOf } from '../geometry/arrange.ts';
import type { MeshStream } from '../meshing/stream.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure, percent } from '../support/text.ts';
import type { Mesh, Solid, SurfaceFigures } from '../values.ts';
import { settled } from './settle.ts';
import { boundaryOf, type Sampled, surfaceOf } from './surface.ts';

export type StandIn = Solid & { readonly surface: SurfaceFigures };

/** A mesh that misses the volume of its solid by more than this is warned of. */
const NOTABLE_MISS = 0.02;

/** A mesh of more triangles is made only where it is needed whole. It would take 250 MB, and each copy as much again. */
const MOST_HELD = 1e7;

type Warn = (text: string) => void;

/** The solid with the figures of its mesh. */
export function standInFor(sampled: Sampled | Solid, warn: Warn, progress: Progress): StandIn {
  if ('surface' in sampled && sampled.surface) return { ...sampled, surface: sampled.surface };
  const solid = settled(sampled, part(progress, 0, 0.3));
  const surface = surfaceOf(solid, part(progress, 0.3, 1));
  const miss = surface.volume / solid.volume - 1;
  if (Math.abs(miss) > NOTABLE_MISS) {
    warn(
      `The mesh has ${percent(Math.abs(miss))} ${miss < 0 ? 'less' : 'more'} material than the part, whose walls are too thin for its samples. Choose a thicker wall, or a smaller Sample step (step) on Fill.`,
    );
  }
  return { ...solid, surface };
}

/** Past `most` triangles, the solid stands in for its mesh. */
export function meshed(sampled: Sampled | Solid, warn: Warn, progress: Progress, most = MOST_HELD): Mesh | StandIn {
  const known = sampled.field.kind === 'implicit' ? standInFor(sampled, warn, part(progress, 0, 0.6)) : undefined;
  if (known && known.surface.triangles > most) return known;
  const rest = part(progress, known ? 0.6 : 0, 1);
  const boundary = boundaryOf(known ?? sampled, part(rest, 0, 0.4), known?.surface.swell);
  if (boundary.counts.triangles > most) return standInFor(sampled, warn, part(rest, 0.4, 1));
  return inShapeOf(sampled.field.provenance, boundary.whole(part(rest, 0.4, 1)));
}

export function streamOfSolid(solid: StandIn): MeshStream {
  const { box, swell, vertices, triangles } = solid.surface;
  if (triangles >= 2 ** 32)
    throw new InputError(
      `The mesh has ${figure(triangles)} triangles, more than a file can count. Write slices instead.`,
    );
  return { box, counts: { vertices, triangles }, pieces: (own) => boundaryOf(solid, () => own(0), swell).pieces(own) };
}
