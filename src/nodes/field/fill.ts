import { filled } from '../../kernels/filling/fill.ts';
import { fillWarnings, narrowestPore } from '../../kernels/filling/findings.ts';
import { centreOf } from '../../kernels/geometry/arrange.ts';
import { stepsOf, volumeOf } from '../../kernels/geometry/lattice.ts';
import { operandOf } from '../../kernels/modelling/operand.ts';
import { envelopeOf } from '../../kernels/modelling/settle.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part } from '../../kernels/support/progress.ts';
import { verdictOf } from '../../kernels/verdict/findings.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { reported, SOLID_FACTS, solidOutput } from '../solid-ports.ts';
import { shapeFrom, shapeParams } from '../source/shape-params.ts';
import { VERDICT_FACTS, WALL_FACTS } from '../topology/facts.ts';
import { OFFERS } from '../topology/offers.ts';

const USUAL_POROSITY = 0.7;
/** What is said of this wall is moot too once another is chosen. */
const HOLD = { ...OFFERS.hold, settledBy: [...OFFERS.hold.settledBy, 'optimize'] };

export const fill = defineNode({
  type: 'fill',
  version: 1,
  title: 'Fill',
  category: 'Field',
  help: 'Cuts a lattice to a shape, with the wall that gives a porosity. It removes the crumbs that the cut leaves, counts the topology of the whole part, and reads the safe range from the pores inside it.',
  keywords: 'scaffold infill implant',
  inputs: {
    lattice: port(
      ['implicit', 'spline', 'grid', 'solid'],
      'A lattice, or the distance to any surface. Of a solid, the wall is chosen anew.',
    ),
    shape: optionalPort(['mesh', 'implicit', 'solid'], 'A solid or a closed mesh, when Shape is Linked.'),
  },
  outputs: {
    solid: solidOutput('The part.'),
    field: { ...port(['implicit'], 'Its field.'), isSuperseded: true },
    c: { ...port(['number'], 'Its level.', 'level'), isSuperseded: true },
    range: port(['range'], 'The safe range.'),
  },
  params: {
    ...shapeParams,
    porosity: param.optionalNumber({
      label: 'Porosity',
      min: 0,
      max: 1,
      unset: String(USUAL_POROSITY),
      help: "The share of the shape's volume that is left void, the skin counted as solid.",
    }),
    thickness: param.optionalNumber({
      label: 'Thickness',
      role: 'wall',
      min: -1e9,
      max: 1e9,
      unit: 'mm',
      unset: 'none',
      help: "Or a given wall or strut diameter, 2c. It is added to a network's walls, and may then be negative.",
    }),
    skin: param.number({
      label: 'Skin',
      default: 0,
      min: 0,
      max: 1e9,
      unit: 'mm',
      help: 'A solid layer this thick just inside the shape.',
    }),
    openEnds: param.flag({
      label: 'Open ends',
      default: false,
      when: ({ skin }) => skin !== 0,
      help: 'Leaves the skin off the top and the bottom, so that the pores can drain.',
    }),
    step: param.optionalNumber({
      label: 'Sample step',
      min: 1e-9,
      max: 1e9,
      unit: 'mm',
      unset: 'automatic',
      advanced: true,
      help: 'The spacing at which the part is checked and meshed. Left empty it is a 24th of a cell, or less for a thin wall.',
    }),
  },
  alternatives: ['porosity', 'thickness'],
  facts: {
    ...WALL_FACTS,
    ...SOLID_FACTS,
    narrowestPore: { label: 'Narrowest pore', unit: 'mm' },
    shapeVolume: { label: "Shape's volume", unit: 'mm³' },
    step: { label: 'Sample step', unit: 'mm' },
    ...VERDICT_FACTS,
  },
  memory: () => 2 ** 29,
  run(inputs, params, context) {
    const { porosity, thickness, skin, openEnds, step } = params;
    if (porosity !== null && thickness !== null)
      throw new InputError('Only one target can be met, but porosity and thickness are set. Leave one empty.');
    const lattice = operandOf(inputs.lattice, part(context.progress, 0, 0.05));
    const centre = lattice.field.isBounded ? centreOf(lattice.field.frame) : ([0, 0, 0] as const);
    const shape = shapeFrom(
      params,
      inputs.shape,
      centre,
      { ...context, progress: part(context.progress, 0.05, 0.15) },
      'fill',
    );
    const asked = porosity ?? USUAL_POROSITY;
    const result = filled(
      lattice,
      operandOf(shape, context.progress),
      { target: thickness === null ? { porosity: asked } : { thickness }, skin, hasOpenEnds: openEnds, step },
      part(context.progress, 0.15, 1),
    );
    const aim =
      thickness === null ? { at: 'porosity' as const, value: asked } : { at: 'level' as const, value: thickness / 2 };
    const [{ range }, wish] = [result, { aim, leastWall: null, leastPore: null }];
    const solid = { ...result.solid, wish };
    const [{ field, c, betti, construction }, box] = [solid, shape.kind === 'solid' ? shape.bounds : shape.frame];
    context.report({
      ...verdictOf(range),
      c,
      thickness: 2 * c,
      volumeRatio: solid.volume / volumeOf(box),
      narrowestPore: narrowestPore(range, c),
      shapeVolume: envelopeOf(solid),
      step: Math.max(...stepsOf(field)),
    });
    for (const { text, remedy } of fillWarnings(result, box, thickness === null ? asked : null))
      context.warn(text, remedy === 'hold' ? HOLD : undefined);
    reported(solid, context);
    return { solid, field, c: { kind: 'number', value: c, construction, betti }, range };
  },
});
