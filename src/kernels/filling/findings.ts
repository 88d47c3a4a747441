// What is said of a filled part.
import { counted, figure, percent } from '../text.ts';
import { warningsAt } from '../thickness/warnings.ts';
import type { Range } from '../values.ts';
import { faultsAt, poreDeaths } from '../verdict/faults.ts';
import type { Finding } from '../verdict/findings.ts';
import type { Filled } from './fill.ts';

/** The diameter of the narrowest throat that is still open at c; null when none is. */
export function narrowestPore(range: Range, c: number): number | null {
  const death = poreDeaths(range).find((level) => level > c);
  return death === undefined ? null : 2 * (death - c);
}

export function narrowestText(width: number | null): string {
  return width === null ? 'None open' : `${figure(width, 3)} mm`;
}

/** The pores are counted at the chosen level alone. */
export function narrowestFinding(range: Range, c: number): Finding {
  const { poresClosed, pinholesLeft } = faultsAt(range, c);
  const value = narrowestText(narrowestPore(range, c));
  const fault =
    poresClosed > 0
      ? 'narrower ones have closed'
      : pinholesLeft > 0 || c < (range.cMin ?? c)
        ? 'the wall is not yet whole'
        : null;
  const note = fault ?? (c === range.part?.c ? `of ${counted(range.part.betti[1], 'pore')}` : 'all open at this wall');
  return { label: 'Narrowest pore', value, note, ...(fault && { tone: 'warn' }) };
}

export function fillWarnings({ range, c }: Filled): string[] {
  const { cMin, pores, part } = range;
  const { poresClosed } = faultsAt(range, c);
  const thin = range.diagram.provenance?.signed
    ? 'some necks of the network break'
    : 'it has pinholes at this sampling';
  const closed = part.isWhole
    ? `${figure(poresClosed)} of the ${counted(pores, 'pore')}`
    : `about ${percent(poresClosed / pores)} of the pores`;
  return [
    cMin !== null && c < cMin && `This wall is below the safe range: ${thin}. Choose a lower porosity.`,
    poresClosed > 0 && `This wall closes ${closed} inside the part. Choose a higher porosity to keep them all.`,
    range.status === 'no-pores' && 'The lattice has no pore inside the part that this sampling shows.',
    range.status === 'no-clean-range' && 'There is no clean range: the narrowest pores shut before the wall is whole.',
    ...warningsAt(range, c, { betti: part.betti, pinholesLeft: 0, poresClosed: 0, bridges: 0, betaBar: NaN }),
  ].filter((warning) => warning !== false);
}
