import { heldPart, type Repaired } from '../../kernels/filling/held-part.ts';
import { volumeOf } from '../../kernels/geometry/lattice.ts';
import { noMesh } from '../../kernels/geometry/parts.ts';
import { faultsOf, faultTable } from '../../kernels/holding/faults.ts';
import { figuresOf, UNCHANGED } from '../../kernels/holding/findings.ts';
import { held } from '../../kernels/holding/hold.ts';
import { shiftedSheet } from '../../kernels/holding/shifts.ts';
import { filmWallOf, holdWarnings, missWarning } from '../../kernels/holding/warnings.ts';
import { throatsOf } from '../../kernels/measures/throats.ts';
import { porosityOf, settled } from '../../kernels/modelling/settle.ts';
import { gridOf } from '../../kernels/spline/sample.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { part, type Progress } from '../../kernels/support/progress.ts';
import type { Field, Range, Solid, Wish } from '../../kernels/values.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { fieldIn, rangedInputs, rangeIn, SOLID_FACTS, solidInputs, solidOutput } from '../solid-ports.ts';
import { cavityIn } from './cavities.ts';
import { CHOICE_FACTS } from './facts.ts';
import { OFFERS, samplesOffer } from './offers.ts';

const least = (label: string, what: string) =>
  param.optionalNumber({
    label,
    help: `${what} Left empty, it is the one on Optimize c. It is never under two samples.`,
    min: 1e-12,
    max: 1e15,
    unit: 'mm',
    unset: 'automatic',
  });

const OTHER_FIELD = 'The range was read from another field. Link the one that Persistence saw to "field".';

function heldSolid(
  field: Field,
  range: Range,
  c: number,
  wish: Wish,
  isOnePiece: boolean,
  progress: Progress,
): { solid: Solid; repaired?: Repaired } {
  if (range.part) {
    if (field.kind !== 'implicit') throw new InputError(OTHER_FIELD);
    return heldPart(field, { ...range, part: range.part }, c, wish, isOnePiece, progress);
  }
  const { construction, shape, birth, birthSample } = range.diagram;
  const plain = gridOf(field, Math.max(...shape), part(progress, 0, 0.05));
  const isSame = (level: number, pair: number) => Math.fround(level) === plain.values[birthSample[pair]];
  if (String(shape) !== String(plain.shape) || !birth.every(isSame)) throw new InputError(OTHER_FIELD);
  const result = held(plain, range, c, wish, isOnePiece, part(progress, 0.05, 0.9));
  const solid = settled({ field: result.grid, c: result.c, construction }, part(progress, 0.9, 1));
  return { solid, repaired: { plain, range, result } };
}

export const holdTopology = defineNode({
  type: 'hold-topology',
  version: 1,
  title: 'Hold Topology',
  category: 'Topology',
  help: "Gives the wall or the volume that Optimize c was asked for, even outside the safe range or with none. Where a pinhole would open it leaves a film, and where a pore would shut or walls would bridge it leaves a throat. The result's topology is counted afresh.",
  keywords: 'repair mend film throat porous porosity pinholes bridges one piece',
  inputs: {
    ...rangedInputs,
    c: {
      ...solidInputs.c,
      help: 'The level. One from Optimize c brings its target and the printer’s limits with it, as a solid does.',
    },
  },
  outputs: {
    changes: port(['mesh'], 'The held sheet, coloured by how far its surface has moved.'),
    solid: solidOutput('The held part.'),
    grid: {
      ...port(['grid'], 'Its field. It holds for this node’s c only.'),
      standIn: 'implicit' as const,
      isSuperseded: true,
    },
    c: { ...port(['number'], 'The level that meets the target with the repairs.', 'level'), isSuperseded: true },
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
    volume: SOLID_FACTS.volume,
    filmWall: { label: 'Wall as made, all film', unit: 'mm', headline: true },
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
  run(inputs, params, context) {
    const [{ progress }, field, given] = [context, fieldIn(inputs), rangeIn(inputs, context)];
    const [chosen, asked] = inputs.c ? [inputs.c.value, inputs.c.wish] : [inputs.solid?.c ?? NaN, inputs.solid?.wish];
    const wish = {
      aim: asked ? asked.aim : { at: 'level' as const, value: chosen },
      leastWall: params.leastWall ?? asked?.leastWall ?? null,
      leastPore: params.leastPore ?? asked?.leastPore ?? null,
    };
    const { solid, repaired } = heldSolid(
      field,
      given,
      chosen,
      wish,
      params.keep === 'one-piece',
      part(progress, 0, 0.7),
    );
    const { c, construction, betti, volume } = solid;
    const faults = repaired ? faultsOf(repaired.range, repaired.result, betti) : [];
    const mending = (name: 'one piece') => ({
      ...OFFERS[name],
      place: betti[2] > 0 ? cavityIn(solid, () => progress(0.7)) : undefined,
    });
    for (const { text, remedy } of repaired
      ? holdWarnings(repaired.range, repaired.result, given.part ? { ...wish, aim: null } : wish, betti, faults)
      : [])
      context.warn(text, typeof remedy === 'number' ? samplesOffer(remedy) : remedy && mending(remedy));
    const own = repaired && figuresOf(repaired.range, repaired.result, betti, faults);
    // A part's repairs are planned on its bare samples, which tell its volume less well than its finished field.
    const shares = { porosity: porosityOf(solid), volumeRatio: volume / volumeOf(solid.bounds) };
    const figures = own && !given.part ? own : { ...(own ?? UNCHANGED), c, thickness: 2 * c, betti, ...shares };
    const miss = given.part && missWarning(wish, figures);
    if (miss) context.warn(miss);
    const filmWall = repaired && filmWallOf(repaired.range, repaired.result);
    context.report({ ...figures, volume, filmWall });
    const { widths: throats } = throatsOf(solid, part(progress, 0.7, 0.9));
    return {
      changes:
        params.colour && repaired
          ? shiftedSheet(repaired.plain, repaired.result, construction, part(progress, 0.9, 1))
          : noMesh(),
      solid,
      grid: solid.field,
      c: { kind: 'number', value: c, construction, betti, held: figures, throats },
      unmended: faultTable(faults),
    };
  },
});
