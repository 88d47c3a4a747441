import { centreOf, placed } from '../../kernels/geometry/arrange.ts';
import { boundsOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { placedSolid } from '../../kernels/modelling/place.ts';
import { InputError } from '../../kernels/support/errors.ts';
import type { Solid, Surface } from '../../kernels/values.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { reported, SOLID_FACTS, solidInputs, unlessSolid } from '../solid-ports.ts';
import { SURFACE_FACTS, surfaceFacts } from './facts.ts';

const centreIn = (value: Surface | Solid) =>
  centreOf(value.kind === 'solid' ? value.bounds : boundsOf(value.positions));

export const transform = defineNode({
  type: 'transform',
  version: 2,
  title: 'Transform',
  category: 'Surface',
  help: 'Scales and then turns a surface or a solid about the centre of its bounding box, and moves it.',
  inputs: {
    solid: { ...solidInputs.solid, help: 'The solid to place.' },
    surface: unlessSolid(port(['points', 'mesh'], 'Or the surface to place.')),
    onto: optionalPort(['points', 'mesh', 'solid'], "Another, to whose box's centre it goes before it is moved."),
  },
  outputs: {
    solid: {
      ...optionalPort(['solid'], 'The solid in its new place.'),
      absence: 'It was given a surface. Link its "surface".',
    },
    surface: {
      ...optionalPort(['points', 'mesh'], 'The surface in its new place.'),
      absence: 'It was given a solid. Link its "solid".',
    },
  },
  params: {
    scale: param.number({ label: 'Scale', default: 1, min: 1e-9, max: 1e9, help: 'A factor on every length.' }),
    ...axisParams('stretch', (axis) =>
      param.number({
        label: `Stretch in ${axis}`,
        default: 1,
        min: -1e6,
        max: 1e6,
        advanced: true,
        help: `A further factor along ${axis}. A negative one mirrors.`,
      }),
    ),
    ...axisParams('turn', (axis) =>
      param.number({
        label: `Turn about ${axis}`,
        default: 0,
        min: -360,
        max: 360,
        unit: '°',
        advanced: axis !== 'z',
        help: `Counter-clockwise seen from +${axis}. Turns go about x, then y, then z.`,
      }),
    ),
    ...axisParams('move', (axis) =>
      param.number({
        label: `Move in ${axis}`,
        default: 0,
        min: -1e12,
        max: 1e12,
        unit: 'mm',
        help: `The shift along ${axis}.`,
      }),
    ),
  },
  facts: { ...SURFACE_FACTS, ...SOLID_FACTS, scaledBy: { label: 'Surface scaled by' } },
  run({ solid, surface, onto }, params, context) {
    const [stretch, move] = [axisValues(params, 'stretch'), axisValues(params, 'move')];
    if (stretch.includes(0))
      throw new InputError('A stretch of 0 flattens the surface. Use 1 to leave an axis as it is.');
    const given = solid ?? surface;
    if (!given || (solid && surface)) throw new InputError('Link either a solid or a surface, and not both.');
    const [from, target] = [centreIn(given), centreIn(onto ?? given)];
    const placement = {
      from,
      to: vec3((axis) => target[axis] + move[axis]),
      scale: vec3((axis) => params.scale * stretch[axis]),
      turn: axisValues(params, 'turn'),
    };
    const moved = surface && placed(surface, placement);
    const scaledBy = placement.scale.map(Math.abs);
    if (moved) context.report({ ...surfaceFacts(moved), ...(scaledBy.some((factor) => factor !== 1) && { scaledBy }) });
    return { solid: reported(solid && placedSolid(solid, placement, context.progress), context), surface: moved };
  },
});
