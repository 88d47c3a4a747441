// A solid scaled, turned and moved, with its lattice and its outline.

import { axesOf, type Placement, placed } from '../geometry/arrange.ts';
import { boundsOf, grownBy, overlapOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { implicitOf } from '../implicit/field.ts';
import { bodyOf, wholeOf } from '../implicit/program.ts';
import { fixed, grows } from '../implicit/terms.ts';
import { InputError } from '../support/errors.ts';
import type { Progress } from '../support/progress.ts';
import type { Box, Solid, Term } from '../values.ts';
import { crumbsOnly, finished, operandOf } from './operand.ts';

/** A wall that lies askew to its old samples needs this many new ones for each, or it would break between them. */
const ASKEW = 1.5;

function boxAfter({ min, max }: Box, placement: Placement): Box {
  const positions = Float64Array.from(
    { length: 24 },
    (_, i) => ((Math.floor(i / 3) >> (i % 3)) & 1 ? max : min)[i % 3],
  );
  return boundsOf(placed({ kind: 'points', positions }, placement).positions);
}

export function placedSolid(solid: Solid, placement: Placement, progress: Progress): Solid {
  const [{ from, to }, axes, scale] = [placement, axesOf(placement), Math.abs(placement.scale[0])];
  if (placement.scale.some((factor) => Math.abs(factor) !== scale)) {
    throw new InputError(
      'A solid can be scaled or mirrored, but a stretch would make its wall uneven. Stretch the surface or the cells that it is made from, or else its mesh.',
    );
  }
  const { field, c } = operandOf(solid, progress);
  const inward = axes.flatMap((image, axis) => {
    const row = image.map((entry) => entry / scale ** 2);
    return [...row, from[axis] - row[0] * to[0] - row[1] * to[1] - row[2] * to[2]];
  });
  const moved = (of: Term): Term => ({ op: 'remap', of, frame: field.frame, inward, scale });
  // A quarter turn takes each sample to another, so nothing is sampled anew.
  const sources = vec3((axis) => axes.findIndex((image) => Math.abs(image[axis]) === scale));
  const along = sources.includes(-1)
    ? undefined
    : { shape: vec3((axis) => field.shape[sources[axis]]), box: boxAfter(field.box, placement) };
  const { shapeVolume } = field.provenance;
  const step = (scale * Math.min(...stepsOf(field))) / (solid.field.kind === 'grid' ? ASKEW : 1);
  const { cell = 0, spared = Infinity } = field.tidying ?? {};
  const tidying = crumbsOnly(
    field.tidying && { ...field.tidying, cell: cell * scale ** 3, spared: spared * scale ** 3 },
  );
  const making = { along, step, tidying };
  const reach = vec3((axis) => 2 * stepsOf(field)[axis] + Math.abs(c ?? 0));
  const frame = boxAfter(overlapOf(field.frame, grownBy(solid.bounds, reach)), placement);
  const whole = moved(wholeOf(field));
  const result = shapeVolume
    ? implicitOf(moved(bodyOf(field)), boxAfter(field.frame, placement), {
        ...making,
        outline: moved(field.outline),
        shapeVolume: scale ** 3 * shapeVolume,
      })
    : implicitOf(grows(whole) ? whole : fixed(whole), frame, making);
  return finished(result, scale * (c ?? 0), progress, solid);
}
