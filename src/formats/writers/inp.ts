// An Abaqus input deck, which CalculiX reads too: the hexahedra, and a step that presses them between platens.

import { elementsOf, supportsOf, USUAL_CORNERS, type Specimen } from '../../kernels/physics/specimen.ts';
import { AXES, AXIS_NAMES } from '../../kernels/physics/voxels/voxels.ts';
import { type Content, lines, sequence } from './content.ts';

const NODES_A_LINE = 8;

/** Within the 20 characters of a field. */
const real = (value: number): string => String(Number(value.toPrecision(12))).replace(/^-?\d+$/, '$&.');

export function inpFile(specimen: Specimen): Content {
  const { axis, strain, area } = specimen;
  const elements = elementsOf(specimen);
  const { cells, corners, faces, positions } = elements;
  const { isLoaded, pins } = supportsOf(specimen, elements);
  const nodeSet = (name: string, holds: (node: number) => unknown) => {
    const numbers = new Int32Array(faces.length).map((_, node) => node + 1).filter((number) => holds(number - 1));
    const lineAt = (line: number) => `${numbers.subarray(line * NODES_A_LINE, (line + 1) * NODES_A_LINE).join(', ')}\n`;
    return numbers.length > 0
      ? sequence(`*NSET, NSET=${name}\n`, lines(Math.ceil(numbers.length / NODES_A_LINE), lineAt))
      : '';
  };
  const faceSets = AXES.flatMap((own) =>
    ['MIN', 'MAX'].map((end, side) =>
      nodeSet(AXIS_NAMES[own].toUpperCase() + end, (node) => faces[node] & (1 << (own + 3 * side))),
    ),
  );
  const held = specimen.platens === 'bonded' ? AXES : [axis];
  const travel = -strain * specimen.shape[axis] * specimen.steps[axis];
  const pressing = [
    ...held.flatMap((own) => [
      `BASE, ${own + 1}, ${own + 1}, 0.`,
      `PLATEN, ${own + 1}, ${own + 1}, ${real(own === axis ? travel : 0)}`,
    ]),
    ...pins.map(([node, freedom]) => `${node + 1}, ${freedom + 1}, ${freedom + 1}, 0.`),
  ];
  const step = [
    '*STEP',
    '*STATIC',
    '*BOUNDARY',
    ...(isLoaded.includes(0) ? ['LOOSE, 1, 3, 0.'] : []),
    ...(isLoaded.includes(1) ? [...pressing, '*NODE PRINT, NSET=PLATEN, TOTALS=YES', 'RF'] : []),
    '*NODE FILE',
    'U',
    '*EL FILE',
    'S',
    '*END STEP',
  ];
  return sequence(
    `** Units: mm, N and MPa. The step presses the part along ${AXIS_NAMES[axis]}, between ${specimen.platens} platens.
** Its apparent modulus is the total force on PLATEN, over the area and the strain.
** Area: ${real(area)}
** Strain: ${real(-strain)}
*HEADING
Porosheet hexahedral mesh
*NODE, NSET=NODES
`,
    lines(faces.length, (node) => `${node + 1}, ${AXES.map((own) => real(positions[3 * node + own])).join(', ')}\n`),
    '*ELEMENT, TYPE=C3D8, ELSET=PART\n',
    lines(cells.length, (i) => `${i + 1}, ${USUAL_CORNERS.map((corner) => corners[8 * i + corner] + 1).join(', ')}\n`),
    ...faceSets,
    nodeSet('BASE', (node) => isLoaded[node] && faces[node] & (1 << axis)),
    nodeSet('PLATEN', (node) => isLoaded[node] && faces[node] & (8 << axis)),
    nodeSet('LOOSE', (node) => !isLoaded[node]),
    `*MATERIAL, NAME=SOLID
*ELASTIC
${real(1000 * specimen.young)}, ${real(specimen.poisson)}
*SOLID SECTION, ELSET=PART, MATERIAL=SOLID
${step.join('\n')}
`,
  );
}
