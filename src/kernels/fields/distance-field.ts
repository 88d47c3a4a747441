// The distance from a lattice to a surface, with what the verdict needs to know of that surface.

import { smoothed } from '../cleaning/smooth.ts';
import { distanceToPoints } from '../distance/point-distance.ts';
import { distanceToTriangles } from '../distance/triangle-distance.ts';
import { boundsOf, domainAround, latticeOver, stepsOf } from '../geometry/lattice.ts';
import { patchedField } from '../patches/patched-field.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { surveyCloud } from '../survey/cloud.ts';
import { surveyMesh } from '../survey/mesh.ts';
import type { CloudSurvey, Grid, MeshSurvey, Provenance, Surface } from '../values.ts';
import { keptForNecks } from '../verdict/necks.ts';
import { signedFromCloud } from './cloud-sign.ts';
import { signByMesh } from './mesh-sign.ts';

interface Settings {
  readonly size: number;
  readonly margin: number;
  readonly signed: boolean;
  /** Whether a cloud is measured to patches between its points. */
  readonly patches?: boolean;
  readonly smooth?: boolean;
  /** A mesh's survey, if the caller has taken it. */
  readonly survey?: MeshSurvey;
}

export function distanceField(given: Surface, settings: Settings, progress: Progress): Grid {
  const { size, margin, signed, patches } = settings;
  const isSmoothed = settings.smooth === true && given.kind === 'points';
  const surface = isSmoothed ? { ...given, positions: smoothed(given.positions, part(progress, 0, 0.1)) } : given;
  const surfaceBox = boundsOf(surface.positions);
  const lattice = latticeOver(domainAround(surfaceBox, margin), size);
  const points = surface.kind === 'points' ? surface.positions.length / 3 : null;
  const gridOf = (values: Float32Array, known: Pick<Provenance, 'survey' | 'signed'>): Grid => ({
    kind: 'grid',
    ...lattice,
    values,
    provenance: {
      surfaceBox,
      points,
      steps: { distance: Math.max(...stepsOf(lattice)) },
      ...known,
      ...(surface.shapeVolume && { shapeVolume: surface.shapeVolume }),
    },
  });
  const [surveying, measuring, signing] = [
    part(progress, 0.1, 0.2),
    part(progress, 0.2, signed ? 0.5 : 1),
    part(progress, 0.5, 1),
  ];

  if (surface.kind === 'points') {
    let survey: CloudSurvey = {
      ...surveyCloud(surface.positions, surveying),
      ...keptForNecks(surface.positions, surfaceBox),
      ...(isSmoothed && { isSmoothed }),
    };
    const toPoints = distanceToPoints(surface.positions, lattice, part(measuring, 0, patches ? 0.1 : 1));
    let unsigned = gridOf(toPoints, { survey });
    if (patches) {
      const patched = patchedField(surface.positions, unsigned, survey, part(measuring, 0.1, 1));
      survey = patched.survey;
      unsigned = gridOf(patched.values, { survey });
    }
    if (!signed) return unsigned;
    const { values, ...known } = signedFromCloud(surface, unsigned, survey, signing);
    return gridOf(values, { ...known, signed });
  }

  const survey = settings.survey ?? surveyMesh(surface, surveying);
  if (signed && !survey.closed) {
    throw new InputError(
      'The mesh is not closed, so there is no solid within it. Fill its holes in a mesh editor, or thicken it as a sheet.',
    );
  }
  const values = distanceToTriangles(surface, lattice, measuring);
  if (signed) signByMesh(surface, lattice, values, signing);
  return gridOf(values, { survey, ...(signed && { signed }) });
}
