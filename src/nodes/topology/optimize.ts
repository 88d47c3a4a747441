import { wishOf } from '../../kernels/holding/wish.ts';
import { porosityOf, settledIfAny } from '../../kernels/modelling/settle.ts';
import { volumeRatioAt } from '../../kernels/solid/growth.ts';
import { chooseLevel, COSTLY_TARGETS, costlyNames, TARGETS } from '../../kernels/thickness/choose.ts';
import { porosityAt } from '../../kernels/thickness/porosity.ts';
import { warningsAt } from '../../kernels/thickness/warnings.ts';
import { faultsAt } from '../../kernels/verdict/faults.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { AIM_FACTS, aimParams, aimPort, aimsOf } from '../physics/aims.ts';
import { chosenFor } from '../physics/material.ts';
import { cavityAt, cavityIn, isOfCavities } from './cavities.ts';
import { CHOICE_FACTS } from './facts.ts';
import { latticesOffer, OFFERS } from './offers.ts';

const share = (label: string, help: string, advanced = false) =>
  param.optionalNumber({ label, help, advanced, min: 0, max: 1, unset: 'none' });
const length = (label: string, help: string, advanced = true) =>
  param.optionalNumber({ label, help, advanced, min: 1e-12, max: 1e15, unit: 'mm', unset: 'none' });

export const optimize = defineNode({
  type: 'optimize',
  version: 1,
  title: 'Optimize c',
  category: 'Topology',
  help: 'Picks the level c, half the wall, that comes nearest to one target while pinholes stay closed and pores stay open. With the field linked, the target or a limit can be a modulus or a permeability. With no target it takes the middle of the stretch from cMin to cTouch, on which the pores are the only loops, or the best trade where there is no clean one.',
  inputs: {
    range: port(['range'], 'The safe range.'),
    wall: optionalPort(
      ['table'],
      'The measured wall against c. With it, wall limits and targets mean the real wall and not 2c.',
    ),
    field: aimPort,
  },
  outputs: { c: port(['number'], 'The chosen level.', 'level') },
  params: {
    volume: share('Volume ratio V₀', 'Aims at this volume of the sheet over that of its bounding box.'),
    porosity: share(
      'Porosity',
      'Aims at this porosity: of the shape that the surface was clipped to, or else 1 − V₀.',
      true,
    ),
    thickness: {
      ...length(
        'Thickness',
        'Takes this nominal wall, 2c, as it is, and warns if it is outside the range. For a signed distance it is added to the walls of the solid, and may be negative.',
        false,
      ),
      min: -1e15,
      role: 'wall' as const,
    },
    wall: length('Measured wall', 'Aims at this mean measured wall. It needs the wall input.'),
    closePores: param.integer({
      label: 'Pores that may close',
      default: 0,
      min: 0,
      max: 1e9,
      advanced: true,
      help: 'Lets the range run on past this many of the narrowest pores.',
    }),
    leastWall: length(
      'Least wall',
      'The thinnest wall the printer can make: the least measured wall if that is linked, else 2c.',
    ),
    leastPore: length('Least open pore', 'The narrowest throat the printer can keep open, as a diameter.'),
    ...aimParams,
  },
  alternatives: [...TARGETS, ...COSTLY_TARGETS],
  facts: { ...CHOICE_FACTS, ...AIM_FACTS },
  run({ range, wall, field: given }, params, context) {
    const field = given?.kind === 'solid' ? given.field : given;
    const aims = aimsOf(field, params, context);
    const { c, limit, warnings } = chooseLevel(range, params, wall, aims?.costly);
    const volumeRatio = volumeRatioAt(range.diagram, c);
    // A part's diagram has its crumbs in it, and may be of a few cells only, so the finished part is counted.
    const own = field ?? range.part?.field;
    const made =
      own?.kind === 'implicit' &&
      own.tidying &&
      settledIfAny({ field: own, c, construction: 'vertex' }, () => context.progress(1));
    const faults = { ...faultsAt(range, c), ...(made && { betti: made.betti }) };
    const { betti, betaBar, pinholesLeft, poresClosed } = faults;
    context.report({
      c,
      thickness: 2 * c,
      volumeRatio,
      porosity: made ? porosityOf(made) : porosityAt(range, c),
      betti,
      betaBar,
      pinholesLeft,
      poresClosed,
      limit,
    });
    // Hold Topology cannot meet what takes a solve, or widen the grid.
    const { hold } = OFFERS;
    for (const text of warnings)
      context.warn(text, limit === 'domain' || costlyNames(params).length > 0 ? undefined : hold);
    const cavity = () => (made ? cavityIn(made, () => context.progress(1)) : cavityAt(range.diagram, c));
    const tidy = (text: string) => ({ ...OFFERS.tidy, place: isOfCavities(text, betti) ? cavity() : undefined });
    for (const { text, remedy } of warningsAt(range, c, faults))
      context.warn(text, remedy === 'hold' ? hold : remedy === 'tidy' ? tidy(text) : remedy && latticesOffer(remedy));
    aims?.reportAt(c);
    const { construction } = range.diagram;
    const level = { kind: 'number', value: c, construction, betti, wish: wishOf(range, params, wall) } as const;
    return { c: aims && costlyNames(params).includes('modulus') ? chosenFor(level, params) : level };
  },
});
