// The parameters of a block of periodic surface, which TPMS and Level-set Sheet share.

import { differenceOf, parseFormula } from '../../kernels/formula/parse.ts';
import { vec3 } from '../../kernels/geometry/lattice.ts';
import type { Block } from '../../kernels/tpms/block.ts';
import { EQUATIONS } from '../../kernels/tpms/equations.ts';
import type { ParamValuesOf } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { axisParams, axisValues } from '../axis-params.ts';

export const SURFACE_NAMES = {
  P: 'Schwarz P',
  D: 'Schwarz D',
  G: 'Gyroid',
  'I-WP': 'I-WP',
  Neovius: 'Neovius',
  Lidinoid: 'Lidinoid',
  'F-RD': 'F-RD',
  S: 'Fischer–Koch S',
  'Split-P': 'Split-P',
};

export const blockParams = {
  surface: param.choice<keyof typeof EQUATIONS | 'formula'>({
    label: 'Surface',
    default: 'G',
    options: {
      ...SURFACE_NAMES,
      formula: 'Formula',
    },
    help: 'The function g. The surface lies where g equals the level.',
  }),
  formula: param.text({
    label: 'Formula',
    default: EQUATIONS.G,
    check: parseFormula,
    when: ({ surface }) => surface === 'formula',
    help: 'Your own g. x, y and z are angles that grow by 2π a cell; u, v and w run from 0 to 1 across the block.',
  }),
  ...axisParams('cells', (axis) =>
    param.number({ label: `Cells in ${axis}`, default: 3, min: 0.1, max: 100, help: `Periods along ${axis}.` }),
  ),
  size: param.number({
    label: 'Size',
    default: 30,
    min: 1e-6,
    max: 1e6,
    unit: 'mm',
    help: 'The longest side of the block. Its cells are cubes, and its first corner is at the origin.',
  }),
  level: param.text({
    label: 'Level',
    default: '0',
    check: parseFormula,
    advanced: true,
    help: 'The value of g on the surface: a number, or a formula such as 0.6*(2*w - 1), which widens one set of channels from bottom to top.',
  }),
};

export function blockOf(params: ParamValuesOf<typeof blockParams>): Block {
  const cells = axisValues(params, 'cells');
  const most = Math.max(...cells);
  const g = parseFormula(params.surface === 'formula' ? params.formula : EQUATIONS[params.surface]);
  return {
    formula: differenceOf(g, parseFormula(params.level)),
    box: { min: [0, 0, 0], max: vec3((axis) => params.size * (cells[axis] / most)) },
    scale: (2 * Math.PI * most) / params.size,
  };
}
