import { vec3 } from '../../kernels/geometry/lattice.ts';
import { faultsOf, faultTable } from '../../kernels/holding/faults.ts';
import { figuresOf } from '../../kernels/holding/findings.ts';
import { held } from '../../kernels/holding/hold.ts';
import { shiftedSheet } from '../../kernels/holding/shifts.ts';
import { holdWarnings } from '../../kernels/holding/warnings.ts';
import { emptySheet } from '../../kernels/solid/crossing.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part } from '../../kernels/support/progress.ts';
import { liveCounts } from '../../kernels/topology/live-counts.ts';
import { persistencePairs } from '../../kernels/topology/persistence.ts';
import type { Grid, Mesh, Range } from '../../kernels/values.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { CHOICE_FACTS } from './facts.ts';
import { OFFERS, samplesOffer } from './offers.ts';

const NO_MESH: Mesh = { kind: 'mesh', positions: new Float64Array(), triangles: new Uint32Array() };

const least = (label: string, what: string) =>
  param.optionalNumber({
    label,
    help: `${what} Left empty, it is the one on Optimize c. It is never under two samples.`,
    min: 1e-12,
    max: 1e15,
    unit: 'mm',
    unset: 'automatic',
  });

function checkSameField({ shape, values }: Grid, { diagram, part: filled }: Range): void {
  if (filled) {
    throw new InputError(
      "Fill's range is that of the lattice's inner pores, not of the whole part. Link the part through Sample, Persistence and Cluster, and take that range.",
    );
  }
  const isSame = (level: number, pair: number) => Math.fround(level) === values[diagram.birthSample[pair]];
  if (shape.every((count, axis) => count === diagram.shape[axis]) && diagram.birth.every(isSame)) return;
  throw new InputError('The range was read from another field. Link the one that Persistence saw to "field".');
}

export const holdTopology = defineNode({
  type: 'hold-topology',
  version: 1,
  title: 'Hold Topology',
  category: 'Topology',
  help: "Gives the wall or the volume that Optimize c was asked for, even outside the safe range or with none. Where a pinhole would open it leaves a film, and where a pore would shut or walls would bridge it leaves a throat. The result's topology is counted by persistence.",
  keywords: 'repair mend film throat porous porosity pinholes bridges one piece',
  inputs: {
    field: port(['spline', 'grid', 'implicit'], 'The field that the range was read from.', 'field'),
    range: port(['range'], 'The verdict, which tells which loops are pores.'),
    c: port(['number'], 'The level. One from Optimize c brings its target and the printer’s limits with it.', 'level'),
  },
  outputs: {
    changes: port(['mesh'], 'The held sheet, coloured by how far its surface has moved.'),
    grid: port(['grid'], 'The repaired field. It holds for this node’s c only.'),
    c: port(['number'], 'The level that meets the target with the repairs.', 'level'),
    unmended: port(['table'], 'What could not be mended, and where.'),
  },
  params: {
    keep: param.choice({
      label: 'Keep',
      default: 'own',
      options: { own: 'Its own topology', 'one-piece': 'One piece, no cavity' },
      help: "Its own topology keeps the surface's pieces and sealed cavities, but for a cloud's crumbs. One piece fills every cavity, removes pieces under 1% of the largest, and joins the others by struts.",
    }),
    leastWall: least('Least wall', 'The thickness of a film.'),
    leastPore: least('Least open pore', 'The width of a throat.'),
    colour: param.flag({
      label: 'Show changes',
      default: true,
      advanced: true,
      help: 'Meshes the sheet for the changes output. Without it that is empty, which saves time and memory.',
    }),
  },
  facts: {
    ...CHOICE_FACTS,
    changed: { label: 'Share of the volume changed', headline: true },
    volumeAdded: { label: 'Volume added', unit: 'mm³' },
    volumeRemoved: { label: 'Volume removed', unit: 'mm³' },
    pinholesShut: { label: 'Pinholes shut' },
    poresKeptOpen: { label: 'Pores kept open' },
    bridgesParted: { label: 'Bridges parted' },
    piecesRemoved: { label: 'Crumbs removed' },
    piecesJoined: { label: 'Pieces joined' },
    cavitiesFilled: { label: 'Cavities filled' },
    unmended: { label: 'Places not mended' },
  },
  run({ field, range, c: chosen }, params, context) {
    const { progress } = context;
    const { construction, shape } = range.diagram;
    const plain = gridOf(field, Math.max(...shape), part(progress, 0, 0.05));
    checkSameField(plain, range);
    const wish = {
      aim: chosen.wish ? chosen.wish.aim : { at: 'level' as const, value: chosen.value },
      leastWall: params.leastWall ?? chosen.wish?.leastWall ?? null,
      leastPore: params.leastPore ?? chosen.wish?.leastPore ?? null,
    };
    const result = held(plain, range, chosen.value, wish, params.keep === 'one-piece', part(progress, 0.05, 0.7));
    const { grid, c, volume } = result;
    if (volume === 0) throw emptySheet(c, 'samples');

    const pairs = grid === plain ? range.diagram : persistencePairs(grid, construction, part(progress, 0.7, 0.9));
    const betti = vec3((k) => liveCounts(pairs, [c], (pair) => pairs.dimension[pair] === k)[0]);
    const faults = faultsOf(range, result, betti);
    for (const { text, remedy } of holdWarnings(range, result, wish, betti, faults))
      context.warn(text, typeof remedy === 'number' ? samplesOffer(remedy) : remedy && OFFERS[remedy]);
    const figures = figuresOf(range, result, betti, faults);
    context.report(figures);
    return {
      changes: params.colour ? shiftedSheet(plain, result, construction, part(progress, 0.9, 1)) : NO_MESH,
      grid,
      c: { kind: 'number', value: c, construction, betti, held: figures },
      unmended: faultTable(faults),
    };
  },
});
