import { centreOf, placed } from '../../kernels/geometry/arrange.ts';
import { boundsOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';
import { SURFACE_FACTS, surfaceFacts } from './facts.ts';

export const transform = defineNode({
  type: 'transform',
  version: 1,
  title: 'Transform',
  category: 'Surface',
  help: 'Scales and then turns a surface about the centre of its bounding box, and moves it.',
  inputs: {
    surface: port(['points', 'mesh'], 'The surface to place.'),
    onto: optionalPort(['points', 'mesh'], "Another surface, to whose box's centre it goes before it is moved."),
  },
  outputs: { surface: port(['points', 'mesh'], 'The surface in its new place.') },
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
  facts: SURFACE_FACTS,
  run({ surface, onto }, params, context) {
    const [stretch, move] = [axisValues(params, 'stretch'), axisValues(params, 'move')];
    if (stretch.includes(0))
      throw new InputError('A stretch of 0 flattens the surface. Use 1 to leave an axis as it is.');
    const from = centreOf(boundsOf(surface.positions));
    const target = onto ? centreOf(boundsOf(onto.positions)) : from;
    const moved = placed(surface, {
      from,
      to: vec3((axis) => target[axis] + move[axis]),
      scale: vec3((axis) => params.scale * stretch[axis]),
      turn: axisValues(params, 'turn'),
    });
    context.report(surfaceFacts(moved));
    return { surface: moved };
  },
});
