import { vec3 } from '../../kernels/geometry/lattice.ts';
import { implicitOf } from '../../kernels/implicit/field.ts';
import { cellOf, isFoam, isSurface, type LatticeType } from '../../kernels/lattices/cell.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { seedParam } from '../common-params.ts';
import { SURFACE_NAMES } from './block-params.ts';

/** The cells a side that a lattice shows when it is looked at by itself. */
const SHOWN_CELLS = 3;

const cellSize = { unit: 'mm', min: 1e-6, max: 1e6 };
const otherSize = (axis: string) =>
  param.optionalNumber({
    ...cellSize,
    label: `Cell in ${axis}`,
    unset: 'as in x',
    advanced: true,
    help: `The cell's length along ${axis}, where it differs.`,
  });

export const lattice = defineNode({
  type: 'lattice',
  version: 1,
  title: 'Lattice',
  category: 'Source',
  help: 'An endless lattice as its true distance field, so that its wall is even: a minimal surface, a cell of struts or a foam. One period is measured and repeated. Fill cuts it to a shape.',
  keywords: 'scaffold infill',
  inputs: {},
  outputs: { lattice: port(['implicit'], 'The distance to the lattice.') },
  params: {
    type: param.choice<LatticeType>({
      label: 'Type',
      default: 'G',
      options: {
        ...SURFACE_NAMES,
        cubic: 'Cubic struts',
        BCC: 'BCC struts',
        octet: 'Octet truss',
        Kelvin: 'Kelvin cell',
        spinodal: 'Spinodal foam',
        Voronoi: 'Voronoi foam',
      },
      help: 'A triply periodic minimal surface, a cell of struts, a random surface of one wavelength, or the edges of random cells.',
    }),
    form: param.choice({
      label: 'Form',
      default: 'sheet',
      options: { sheet: 'Sheet', network: 'Network' },
      when: ({ type }) => isSurface(type),
      help: 'A sheet is a wall on the surface. A network is all of one side of it, thickened by 2c or thinned where c is negative.',
    }),
    cell: param.number({
      ...cellSize,
      label: 'Cell size',
      default: 2,
      help: 'The period of the lattice, or the wavelength or mean cell of a foam.',
    }),
    cellY: otherSize('y'),
    cellZ: otherSize('z'),
    mapping: param.choice({
      label: 'Mapping',
      default: 'straight',
      options: { straight: 'Straight', graded: 'Graded along z', cylindrical: 'Cylindrical' },
      help: "Graded cells grow from the part's bottom to its top. In a cylindrical lattice x runs outward and y round the part's axis, with a solid core where the cells would be under a third of their width.",
    }),
    ratio: param.number({
      label: 'Top over bottom',
      default: 2,
      min: 0.125,
      max: 8,
      when: ({ mapping }) => mapping === 'graded',
      help: 'The cell size at the top of the part, over that at its bottom.',
    }),
    seed: { ...seedParam, advanced: false, when: ({ type }) => isFoam(type) },
    repeat: param.integer({
      label: 'Repeats after',
      default: 6,
      min: 2,
      max: 12,
      advanced: true,
      when: ({ type }) => isFoam(type),
      help: 'The cells along a side after which a foam repeats itself.',
    }),
  },
  memory: ({ type, repeat }) => (isFoam(type) ? 2 ** 20 * repeat ** 3 : 2 ** 26),
  run(_, { type, form, cell: cellX, cellY, cellZ, mapping, ratio, seed, repeat }, context) {
    const cell = [cellX, cellY ?? cellX, cellZ ?? cellX] as const;
    const term = cellOf({ type, isNetwork: form === 'network', cell, repeat, seed }, context.progress);
    const frame = { min: [0, 0, 0], max: vec3((axis) => SHOWN_CELLS * cell[axis]) } as const;
    return {
      lattice: implicitOf({ ...term, mapping, ratio: mapping === 'graded' ? ratio : 1 }, frame, { isBounded: false }),
    };
  },
});
