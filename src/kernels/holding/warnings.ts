// What someone should know of a held solid, in plain words.

import { countOf, stepsOf } from '../geometry/lattice.ts';
import { isSheet } from '../geometry/meaning.ts';
import { counted, figure, listed, percent, placeText } from '../support/text.ts';
import { REASONS } from '../thickness/choose.ts';
import { domainLevel } from '../thickness/search.ts';
import type { Range, Vec3, Wish } from '../values.ts';
import { bettiText } from '../verdict/findings.ts';
import { MISS } from './aim.ts';
import { type Fault, isTrue, NARROW } from './faults.ts';
import { type Held, LEAST_WIDTH } from './hold.ts';

export interface HoldWarning {
  readonly text: string;
  /** What answers it: so many samples along the longest side, or making it one piece. */
  readonly remedy?: number | 'one piece';
}

/** More samples are asked for with this much to spare, and up to a number at which the repairs fit in memory. */
const [SPARE, MOST_SAMPLES] = [1.15, 64e6];
const PLACES_NAMED = 3;

function placesText(faults: readonly Fault[]): string {
  const named = faults.slice(0, PLACES_NAMED).map(({ place }) => placeText(place));
  return listed(faults.length > PLACES_NAMED ? [...named, 'elsewhere'] : named, 'and');
}

/** Finer samples, where the grid and not the printer sets a repair's width. */
function withSamples(text: string, { diagram: { shape } }: Range, width: number, factor: number): HoldWarning {
  const allowed = Math.min(SPARE * factor, Math.cbrt(MOST_SAMPLES / countOf(shape)));
  if (width > LEAST_WIDTH || !(allowed > SPARE)) return { text };
  const samples = Math.ceil(allowed * Math.max(...shape));
  return { text: `${text} Try ${figure(samples)} samples.`, remedy: samples };
}

/** For a solid that was measured when it was finished. */
export function missWarning(
  { aim }: Wish,
  { c, porosity, volumeRatio }: Record<'c' | 'porosity' | 'volumeRatio', number>,
): string | null {
  const [name, reached] = aim?.at === 'volume' ? ['volume ratio', volumeRatio] : ['porosity', porosity];
  if (aim?.at === 'level' && c > aim.value)
    return `A wall of ${figure(2 * aim.value)} mm is thinner than the least film, so it was made ${figure(2 * c)} mm thick.`;
  if (!aim || aim.at === 'level' || Math.abs(reached - aim.value) <= MISS) return null;
  return `A ${name} of ${percent(aim.value)} is out of reach with all pores held. The nearest is ${percent(reached)}. Choose a smaller Sample step (step) on Fill.`;
}

/** The wall of a sheet whose own, 2c, is thinner than the least film. */
export function filmWallOf({ diagram }: Range, { c, widths, step }: Held): number | undefined {
  const isAllFilm = isSheet(diagram) && 2 * c < 0.999 * widths.film * step;
  return isAllFilm ? widths.film * Math.max(...stepsOf(diagram)) : undefined;
}

function reachWarning(range: Range, held: Held, { aim }: Wish): HoldWarning | null {
  const { search, widths, c, step, volume, removed } = held;
  const [film, throat] = [widths.film, widths.throat].map((steps) =>
    figure(steps * Math.max(...stepsOf(range.diagram)), 3),
  );
  if (!aim) return null;
  if (!search) {
    if (filmWallOf(range, held) === undefined) return null;
    const text = `A wall of ${figure(2 * c)} mm is thinner than the least film, so all of it was made ${film} mm thick.`;
    return withSamples(text, range, widths.film, step / c);
  }
  const share = search.shareOf(held);
  if (Math.abs(share - search.target) <= MISS) return null;
  const [name, reached] = aim.at === 'volume' ? ['volume ratio', share] : ['porosity', 1 - share];
  const missed = (cause: string) =>
    `A ${name} of ${percent(aim.value)} is out of reach: ${cause}. The nearest is ${percent(reached)}.`;
  if (share > search.target)
    return withSamples(missed(`no wall can be thinner than ${film} mm`), range, widths.film, share / search.target);
  // The throats' volume goes as the square of their width.
  const [taken, short] = [(share * removed) / volume, search.target - share];
  if (c > domainLevel(range) - step / 2) return { text: missed(REASONS.domain) };
  if (taken <= short) return { text: missed("no wall fills that much of the part's box") };
  const text = missed(`no pore can be narrower than ${throat} mm`);
  return withSamples(text, range, widths.throat, Math.sqrt(taken / (taken - short)));
}

function topologyWarning(range: Range, held: Held, betti: Vec3, faults: readonly Fault[]): HoldWarning | null {
  if (isTrue(held, betti)) return null;
  const kinds = [...new Set(faults.map(({ what }) => what))].filter((what) => what !== NARROW);
  const left = kinds.map((what) => {
    const own = faults.filter((fault) => fault.what === what);
    return `${counted(own.length, what)} near ${placesText(own)}`;
  });
  const doubt = range.evidence?.doubt;
  const isTidied = held.piecesRemoved + held.cavitiesFilled > 0;
  // The pieces and cavities that went are no loss, and how many there were depends on the grid.
  const own = isTidied ? counted(held.plan.betti[1], 'loop') : bettiText(held.plan.betti);
  const findings = [
    `The held solid has ${bettiText(betti)}, and the surface ${own}.`,
    doubt?.about === 'lost pores' &&
      `${counted(doubt.count, 'pore is', 'pores are')} too narrow for this grid to hold.`,
    isTidied && 'A piece that is removed or a cavity that is filled takes its loops with it.',
    left.length > 0 && `Not mended: ${left.join('; ')}.`,
  ];
  return { text: findings.filter(Boolean).join(' ') };
}

export function holdWarnings(
  range: Range,
  held: Held,
  wish: Wish,
  betti: Vec3,
  faults: readonly Fault[],
): HoldWarning[] {
  const [pieces, , cavities] = betti;
  const narrow = faults.filter(({ what }) => what === NARROW);
  const own = [
    pieces > 1 && counted(pieces, 'separate piece'),
    cavities > 0 && counted(cavities, 'sealed cavity', 'sealed cavities'),
  ];
  const warnings = [
    reachWarning(range, held, wish),
    topologyWarning(range, held, betti, faults),
    narrow.length > 0 && {
      text: `In ${counted(narrow.length, 'place')} a wall and a gap lie too close for both to have their least width, and one is a single sample: near ${placesText(narrow)}.`,
    },
    own.some(Boolean) && {
      text: `The solid keeps the surface's ${listed(
        own.filter((text) => text !== false),
        'and',
      )}. A loose piece falls off, and a cavity traps resin or powder. Set Keep (keep) to one piece to be rid of them.`,
      remedy: 'one piece' as const,
    },
  ];
  return warnings.flatMap((warning) => warning || []);
}
