// Export's Print Check: its parameters, its warnings and the remedies that they offer.

import { fittingUps, type Printer, screenOf } from '../../formats/writers/printers.ts';
import type { Checked, Print, Wishes } from '../../kernels/printing/check.ts';
import { differenceText, whereText, remedyText, sizeText } from '../../kernels/printing/findings.ts';
import { faultCount, type FaultKind, LARGE_CUP, NEAR_PLATFORM } from '../../kernels/printing/survey.ts';
import { UPS } from '../../kernels/slicing/orientation.ts';
import { counted, figure, listed } from '../../kernels/support/text.ts';
import type { Slices } from '../../kernels/values.ts';
import type { Offer } from '../../runtime/graph/offers.ts';
import type { ParamValuesOf, Report, RunContext } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';
import { isResin } from './printer-params.ts';

export const checkParams = {
  up: param.choice({
    label: 'Up',
    default: 'z',
    options: { z: '+z', '-z': '−z', x: '+x', '-x': '−x', y: '+y', '-y': '−y', best: 'The best of these' },
    advanced: true,
    when: isResin,
    help: 'The direction of the part that points away from the platform. The best is the one with the fewest islands and large suction cups, among those that fit the printer.',
  }),
  plate: param.number({
    label: 'Base plate',
    default: 0,
    unit: 'mm',
    min: 0,
    max: 100,
    advanced: true,
    when: isResin,
    help: 'A solid plate this thick under the part, which sinks into it as far as it needs to for a hold. It closes the pores at the bottom, and so changes the loops.',
  }),
  islands: param.choice({
    label: 'Islands',
    default: 'keep',
    options: { keep: 'Keep', prop: 'Prop', remove: 'Remove' },
    advanced: true,
    when: isResin,
    help: 'What to do with regions that have nothing under them. A prop is a rod to the nearest solid below, and mostly adds a loop. Removing one also takes what rests on it alone.',
  }),
  propWidth: param.number({
    label: 'Prop width',
    default: 0.3,
    unit: 'mm',
    min: 0.001,
    max: 10,
    advanced: true,
    when: (params) => isResin(params) && params.islands === 'prop',
    help: 'The diameter of a prop. It is never under three pixels.',
  }),
  check: param.flag({
    label: 'Print Check',
    default: true,
    advanced: true,
    when: isResin,
    help: 'Looks through every image for islands, resin traps and suction cups, and counts its topology. A remedy needs the check, and runs it in any case.',
  }),
};

type CheckParams = ParamValuesOf<typeof checkParams>;

export const CHECK_FACTS = {
  printBetti: { label: 'Pieces, loops, cavities of the images', parts: ['b0', 'b1', 'b2'] },
  islands: { label: 'Islands' },
  traps: { label: 'Resin traps' },
  cups: { label: 'Suction cups' },
  remedies: { label: 'Remedies' },
};

const offerOf = (label: string, params: ParamValues): Offer => ({ label, set: { export: params } });

const REMEDIES = {
  turn: offerOf('Turn the best way', { up: 'best' }),
  plate: offerOf('Add a base plate', { plate: NEAR_PLATFORM }),
  prop: offerOf('Prop islands', { islands: 'prop' }),
  remove: offerOf('Remove islands', { islands: 'remove' }),
};

/** A first layer under this share of the largest is a weak hold on the platform. */
const WEAK_HOLD = 0.2;

function reasonsForPlate({ lowIslands, footprint, largestLayer, remedies }: Print): string[] {
  if (remedies?.plate) return [];
  return [
    footprint < WEAK_HOLD * largestLayer &&
      `touches the platform with ${figure(footprint, 2)} mm² for layers of up to ${figure(largestLayer, 2)} mm²`,
    lowIslands > 0 && `has ${counted(lowIslands, 'island')} in its lowest ${NEAR_PLATFORM} mm`,
  ].filter((reason) => reason !== false);
}

/** The remedies that may mend something in a print. */
export function remediesFor(print: Print): Offer[] {
  return [
    ...(print.islands > 0 ? [REMEDIES.prop, REMEDIES.remove] : []),
    ...(reasonsForPlate(print).length > 0 ? [REMEDIES.plate] : []),
    ...(faultCount(print) > 0 ? [REMEDIES.turn] : []),
  ];
}

/** How a warning begins a setting of its own node, whose id it does not know. */
export const SET_EXPORT = '--set export.';

/** Removing more than this share of a part is no longer tidying. */
const NOTABLE_LOSS = 0.01;

export function hasRemedy({ up, plate, islands }: CheckParams): boolean {
  return up === 'best' || plate > 0 || islands !== 'keep';
}

export function wishesOf(slices: Slices, printer: Printer, { up, plate, islands, propWidth }: CheckParams): Wishes {
  const layers = plate && Math.max(1, Math.round(plate / slices.layerHeight));
  const ups = fittingUps(slices, printer, up === 'best' ? UPS : [up], layers);
  return { screen: screenOf(printer), ups, plate: layers, islands, propWidth };
}

/** What an Export has found, if it has checked a print. */
export function checkedIn(report: Pick<Report, 'detail'> | undefined): Checked | undefined {
  return report?.detail as Checked | undefined;
}

export function reportPrint(
  file: string,
  print: Print,
  params: CheckParams,
  { report, warn }: RunContext<keyof typeof CHECK_FACTS>,
): void {
  const { betti, islands, traps, cups, largeCups, remedies } = print;
  report({ printBetti: betti, islands, traps, cups, remedies: remedyText(print) });
  const largest = (kind: FaultKind) =>
    print.findings
      .filter((fault) => fault.kind === kind)
      .slice(0, 1)
      .map((fault) => `The largest, of ${sizeText(fault)}, is in ${whereText(fault)}.`)
      .join();
  const orTurn = params.up === 'best' ? '' : `, or turn the part (${SET_EXPORT}up=best)`;
  if (betti[0] === 0) warn(`The images of ${file} have no pixel that is half solid. Choose a thicker wall.`);
  if (islands > 0) {
    warn(
      `${file} has ${counted(islands, 'island')} with nothing underneath, which may cure adrift in the vat. ${largest('island')} Prop islands (${SET_EXPORT}islands=prop) or remove them (${SET_EXPORT}islands=remove)${orTurn}.`,
      REMEDIES.prop,
    );
  }
  const reasons = reasonsForPlate(print);
  if (reasons.length > 0) {
    warn(
      `${file} ${listed(reasons, 'and')}. A base plate gives a better hold (${SET_EXPORT}plate=${NEAR_PLATFORM}).`,
      REMEDIES.plate,
    );
  }
  if (traps > 0) {
    warn(
      `${file} seals liquid resin in ${counted(traps, 'trap')}. ${largest('trap')} A thinner wall, or a skin with open ends, lets it drain.`,
    );
  }
  if (largeCups > 0) {
    warn(
      `${file} has ${counted(largeCups, 'suction cup')} of ${LARGE_CUP} mm³ or more: closed toward the platform, a hollow pulls on the film at each layer. ${largest('cup')} Lift more slowly or add a vent${orTurn}.`,
      REMEDIES.turn,
    );
  }
  if (remedies?.removed && -remedies.addedVolume > NOTABLE_LOSS * remedies.before.volume) {
    warn(
      `Removing islands takes ${figure(-remedies.addedVolume, 3)} of the ${figure(remedies.before.volume, 3)} mm³ in ${file}. Props would keep that (${SET_EXPORT}islands=prop).`,
      REMEDIES.prop,
    );
  }
  const difference = differenceText(file, print);
  if (difference) warn(difference);
}
