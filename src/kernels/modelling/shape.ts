import { distanceField } from '../fields/distance-field.ts';
import { boundsOf, countOf, longestSide, sidesOf, vec3 } from '../geometry/lattice.ts';
import { implicitOf } from '../implicit/field.ts';
import { fixed } from '../implicit/terms.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import { surveyMesh } from '../survey/mesh.ts';
import type { Box, Implicit, Mesh, Term, Vec3 } from '../values.ts';

/** A mesh's signed distance is kept on about this many samples. Faces stay where they are, and edges are rounded by a step. */
const MESH_SAMPLES = 3e6;
const MARGIN_STEPS = 2.5;

function shapeOf(of: Term, frame: Box): Implicit {
  return implicitOf(fixed(of), frame);
}

/** A box, a cylinder along z or a sphere, by its full sides. */
export function simpleShape(op: 'box' | 'cylinder' | 'sphere', sides: Vec3, centre: Vec3): Implicit {
  const box = {
    min: vec3((axis) => centre[axis] - sides[axis] / 2),
    max: vec3((axis) => centre[axis] + sides[axis] / 2),
  };
  return shapeOf({ op, box }, box);
}

export function meshShape(mesh: Mesh, progress: Progress): Implicit {
  const survey = surveyMesh(mesh);
  if (!survey.closed)
    throw new InputError('The shape is not closed, so it has no inside to fill. Fill its holes in a mesh editor.');
  const frame = boundsOf(mesh.positions);
  const side = longestSide(frame);
  const step = Math.max(side / 2000, Math.cbrt(countOf(sidesOf(frame)) / MESH_SAMPLES));
  const settings = {
    size: Math.round(side / step + 2 * MARGIN_STEPS) + 1,
    margin: (MARGIN_STEPS * step) / side,
    signed: true,
    survey,
  };
  const { shape, box, values } = distanceField(mesh, settings, progress);
  return shapeOf({ op: 'grid', shape, box, values, signed: true }, frame);
}
