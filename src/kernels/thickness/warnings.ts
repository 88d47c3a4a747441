import { thinnestWall } from '../geometry/meaning.ts';
import { counted, figure } from '../support/text.ts';
import type { Range, Vec3 } from '../values.ts';
import { type FinerLattices, finerGridAdvice, finerLattices } from '../verdict/advice.ts';
import type { Faults } from '../verdict/faults.ts';
import { coarsestStep } from '../verdict/grain.ts';

/** A wall that spans fewer grid steps than this is distorted by the fit. */
const LEAST_STEPS_IN_WALL = 1.5;

export interface WallWarning {
  readonly text: string;
  /** What would mend it: holding the topology, tidying the solid, or these sizes. */
  readonly remedy?: 'hold' | 'tidy' | FinerLattices;
}

export function loosePartWarnings([pieces, , cavities]: Vec3): string[] {
  return [
    pieces > 1 &&
      `The sheet is in ${figure(pieces)} separate pieces. Remove the floating ones, or the outliers that cause them.`,
    cavities > 0 &&
      `The sheet encloses ${counted(cavities, 'sealed cavity', 'sealed cavities')}, which will trap resin or powder. Fill or drain ${cavities > 1 ? 'them' : 'it'}.`,
  ].filter((text) => text !== false);
}

/** What someone about to print the sheet at c should know. */
export function warningsAt(range: Range, c: number, faults: Faults): WallWarning[] {
  const { betti, pinholesLeft, poresClosed, bridges } = faults;
  const [pieces] = betti;
  const step = coarsestStep(range.diagram);
  const loops = [
    pieces === 0 && 'The sheet is empty at this thickness. Choose a thicker wall.',
    pinholesLeft > 0 && `This wall leaves ${counted(pinholesLeft, 'pinhole')} open.`,
    poresClosed > 0 && `This wall closes ${figure(poresClosed)} of ${counted(range.pores, 'pore')}.`,
    bridges > 0 &&
      !range.part &&
      `This wall has ${counted(bridges, 'loop')} besides its pores, where rims or walls touch or a gap is left.`,
  ];
  // A part's diagram has its crumbs in it, which the finished solid has not.
  const parts = loosePartWarnings(range.part ? [1, 0, betti[2]] : betti);
  // A grid from a file may well be a distance, though nothing says so.
  const wall = range.diagram.provenance ? (thinnestWall(range.diagram, c) ?? 0) : 2 * c;
  const coarse =
    wall > 0 &&
    wall < LEAST_STEPS_IN_WALL * step &&
    `The grid is too coarse for this wall, which spans ${figure(wall / step, 2)} steps. ${finerGridAdvice(range.diagram, wall / 2)}`;
  const mendedBy = (remedy: WallWarning['remedy'], texts: (string | false)[]) =>
    texts.flatMap((text) => (text ? { text, remedy } : []));
  return [
    ...mendedBy('hold', loops),
    ...mendedBy('tidy', parts),
    ...mendedBy(finerLattices(range.diagram, wall / 2), [coarse]),
  ];
}
