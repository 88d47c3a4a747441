// The ports of a solid, and the one place that knows of a field and its c as two wires.

import { partRange } from '../kernels/filling/inner-range.ts';
import { sidesOf } from '../kernels/geometry/lattice.ts';
import { grows } from '../kernels/implicit/terms.ts';
import { materialOf, sublevelOf } from '../kernels/modelling/scan.ts';
import { porosityOf, settled } from '../kernels/modelling/settle.ts';
import type { Sampled } from '../kernels/modelling/surface.ts';
import { gridOf } from '../kernels/spline/sample.ts';
import { InputError } from '../kernels/support/errors.ts';
import { part } from '../kernels/support/progress.ts';
import { figure, percent } from '../kernels/support/text.ts';
import { loosePartWarnings } from '../kernels/thickness/warnings.ts';
import { diagramOf } from '../kernels/topology/diagram.ts';
import type { Field, Range, Scalar, Solid, Sublevel } from '../kernels/values.ts';
import { verifiedRange } from '../kernels/verdict/rules.ts';
import { optionalPort, port, type RunContext } from '../runtime/node.ts';
import { sizeParam } from './common-params.ts';
import { cavityIn, isOfCavities } from './topology/cavities.ts';
import { WALL_FACTS } from './topology/facts.ts';
import { OFFERS } from './topology/offers.ts';

export type Context = Pick<RunContext, 'progress' | 'warn'>;

export const FIELD_KINDS = ['spline', 'grid', 'implicit'] as const;

export const solidOutput = (help: string) => port(['solid'], help);

/** An input that a solid makes needless. */
export const unlessSolid = <P extends object>(input: P) => ({ ...input, optional: true, unless: 'solid' }) as const;

export const solidInputs = {
  solid: optionalPort(['solid'], 'The part.', 'solid'),
  field: unlessSolid(port(FIELD_KINDS, 'Or a field f, whose sheet is the solid f ≤ c.', 'field')),
  c: unlessSolid(
    port(['number'], 'The level c. The wall is about 2c. With a solid, it gives that another wall.', 'level'),
  ),
};

/** For a node that follows a part through its safe range. */
export const rangedInputs = {
  solid: solidInputs.solid,
  field: solidInputs.field,
  range: unlessSolid(port(['range'], 'The safe range of that field. A solid needs none: its own is found.')),
};

/** For a node that works on a grid, and samples a spline if it is given one. */
export const samplesParam = sizeParam(
  'Samples',
  200,
  'Nodes along the longest side at which a spline is sampled. A grid or a solid is taken as it is.',
);

export interface SolidInputs {
  readonly solid?: Solid;
  readonly field?: Field;
  readonly c?: Scalar;
}

export function fieldIn({ solid, field }: SolidInputs): Field {
  const given = solid?.field ?? field;
  if (solid && field) throw new InputError('Both "solid" and "field" are linked. Take one of the two links away.');
  if (!given) throw new InputError('Nothing is linked to "solid". Link a solid to it, or a field and its c.');
  return given;
}

/** A part that is cut to a shape comes settled, and anything else as it is. */
export function sublevelIn(inputs: SolidInputs, context: Context): Sublevel | Solid {
  const [{ solid, c }, given] = [inputs, fieldIn(inputs)];
  if (solid && (c?.value ?? solid.c) === solid.c) return solid;
  if (!c) throw new InputError('A field is solid only up to a level. Link one to "c", from Optimize c or Number.');
  const [sublevel, material] = [sublevelOf(given, c), materialOf(given)];
  const { field } = sublevel;
  if (material) {
    context.warn(
      `The ${material === 'high' ? "scan's" : "volume's"} values of ${figure(c.value)} and ${field === given ? 'below' : 'above'} were taken for material. To choose the side, link it through a Solid node.`,
    );
  }
  if (field.kind === 'spline' || !(solid ?? (field.kind === 'implicit' && field.tidying))) return sublevel;
  const own = settled({ ...sublevel, field }, () => context.progress(0), solid?.tidying);
  if (field.kind === 'grid' || own.field !== field) warnOfSolid(own, context);
  return own;
}

/** The same with a spline as its samples. */
export function sampledIn(inputs: SolidInputs, size: number, context: Context): Sampled | Solid {
  const sublevel = sublevelIn(inputs, context);
  const { field } = sublevel;
  return { ...sublevel, field: field.kind === 'spline' ? gridOf(field, size, () => context.progress(0)) : field };
}

/** The linked range, or else the safe range of a solid's own field. */
export function rangeIn({ solid, range }: { solid?: Solid; range?: Range }, { progress }: Context): Range {
  if (range) return range;
  if (!solid) throw new InputError('Nothing is linked to "range". Link the range of the field to it.');
  const { field, construction } = solid;
  if (field.kind === 'grid') return verifiedRange(diagramOf(field, construction, part(progress, 0, 0)));
  if (grows(field.body)) return partRange(field, solid, part(progress, 0, 0));
  throw new InputError(
    'A plain shape has no wall that could vary, and so no safe range. Fill it with a lattice first.',
  );
}

/** What each node that makes a solid reports of it. */
export const SOLID_FACTS = {
  betti: WALL_FACTS.betti,
  volume: { label: 'Volume', unit: 'mm³' },
  porosity: WALL_FACTS.porosity,
  size: { label: 'Size', unit: 'mm' },
  crumbs: { label: 'Crumbs removed' },
};

/** Crumbs that hold more of the material than this are no longer the scraps of a cut. */
const NOTABLE_CRUMBS = 0.1;

export function warnOfSolid(solid: Solid, { warn, progress }: Context): void {
  const { betti, crumbShare, tidying } = solid;
  for (const text of loosePartWarnings(betti))
    warn(text, { ...OFFERS.tidy, place: isOfCavities(text, betti) ? cavityIn(solid, () => progress(0)) : undefined });
  if (tidying?.cell && crumbShare > NOTABLE_CRUMBS) {
    warn(
      `${percent(crumbShare)} of the material fell off as crumbs, so the part has gaps. Choose a thicker wall or smaller cells, or add a skin.`,
    );
  }
}

export function reported<S extends Solid | undefined>(solid: S, context: RunContext<keyof typeof SOLID_FACTS>): S {
  if (!solid) return solid;
  const { betti, volume, bounds, crumbs } = solid;
  context.report({ betti, volume, porosity: porosityOf(solid), size: sidesOf(bounds), crumbs });
  warnOfSolid(solid, context);
  return solid;
}
