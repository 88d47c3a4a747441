// What was changed to hold the topology, and what was not mended, in plain words.
import { countOf, positionOf, sidesOf, stepsOf } from '../geometry/lattice.ts';
import { counted, figure, listed, percent } from '../support/text.ts';
import { REASONS } from '../thickness/choose.ts';
import { domainLevel } from '../thickness/search.ts';
import type { Range, Table, Vec3, Wish } from '../values.ts';
import { placeText } from '../verdict/advice.ts';
import { faultsAt } from '../verdict/faults.ts';
import { bettiText } from '../verdict/findings.ts';
import { type Held, LEAST_WIDTH } from './hold.ts';
import type { MendKind } from './plan.ts';

export interface HoldWarning {
  readonly text: string;
  /** What answers it: so many samples along the longest side, or making it one piece. */
  readonly remedy?: number | 'one piece';
}

export interface Fault {
  readonly what: string;
  readonly place: Vec3;
}

const FAULTS: Readonly<Record<MendKind, string>> = {
  plug: 'open pinhole',
  seal: 'open shell',
  join: 'loose piece',
  close: 'broken loop',
  cut: 'bridge',
  reopen: 'shut pore',
};
const NARROW = 'narrow repair';
/** A share of the volume that is missed by more than this is out of reach. */
const MISS = 0.005;
/** More samples are asked for with this much to spare, and up to a number at which the repairs fit in memory. */
const [SPARE, MOST_SAMPLES] = [1.15, 64e6];
/** In steps: pinches that lie this close are one place. */
const ONE_PLACE = 4;
const PLACES_NAMED = 3;

/** Whether the result has the Betti numbers that were aimed at. Pieces and cavities that went may have taken loops. */
function isTrue({ plan, piecesRemoved, piecesJoined, cavitiesFilled }: Held, betti: Vec3): boolean {
  const isTidied = piecesRemoved + piecesJoined + cavitiesFilled > 0;
  return betti[1] === plan.betti[1] && (isTidied || betti.every((count, k) => count === plan.betti[k]));
}

export function faultsOf({ diagram }: Range, held: Held, betti: Vec3): Fault[] {
  const side = ONE_PLACE * Math.max(...stepsOf(diagram));
  const pinches = new Map(held.pinches.map((place) => [place.map((at) => Math.round(at / side)).join(), place]));
  // One mend can do the work of two, so one that found no place is a fault only if the count says so.
  const unmended = isTrue(held, betti) ? [] : held.unmended;
  return [
    ...unmended.map(({ kind, sample }) => ({ what: FAULTS[kind], place: positionOf(diagram, sample) })),
    ...Array.from(pinches.values(), (place) => ({ what: NARROW, place })),
  ];
}

export function faultTable(faults: readonly Fault[]): Table {
  const places = ['x', 'y', 'z'].map((name, axis) => ({
    name,
    unit: 'mm',
    values: Float64Array.from(faults, ({ place }) => place[axis]),
  }));
  return { kind: 'table', columns: [{ name: 'fault', values: faults.map(({ what }) => what) }, ...places] };
}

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

function reachWarning(range: Range, held: Held, { aim }: Wish): HoldWarning | null {
  const { search, widths, c, step, volume, removed } = held;
  const [film, throat] = [widths.film, widths.throat].map((steps) =>
    figure(steps * Math.max(...stepsOf(range.diagram)), 3),
  );
  if (!aim) return null;
  if (!search) {
    const { provenance } = range.diagram;
    if (!provenance || provenance.signed || 2 * c >= 0.999 * widths.film * step) return null;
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
  const findings = [
    `The held solid has ${bettiText(betti)}, and the surface ${bettiText(held.plan.betti)}.`,
    doubt?.about === 'lost pores' && `${counted(doubt.count, 'pore')} are too narrow for this grid to hold.`,
    held.piecesRemoved + held.cavitiesFilled > 0 &&
      'A piece that is removed or a cavity that is filled takes its loops with it.',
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

/** What Optimize c reports, for the held solid, and how that differs from the plain one at its level. */
export function figuresOf(range: Range, held: Held, betti: Vec3, faults: readonly Fault[]) {
  const { c, volume, box, added, removed, search, piecesRemoved, piecesJoined, cavitiesFilled } = held;
  const plain = faultsAt(range, c);
  const count = (kind: MendKind) => faults.filter(({ what }) => what === FAULTS[kind]).length;
  const [pinholesLeft, bridges] = [count('plug'), count('cut')];
  const poresClosed = Math.max(0, range.pores + pinholesLeft + bridges - betti[1]);
  const volumeRatio = Math.min(1, volume / countOf(sidesOf(box)));
  const shapeVolume = range.diagram.provenance?.shapeVolume;
  const miss = search ? search.shareOf(held) - search.target : 0;
  return {
    c,
    thickness: 2 * c,
    volumeRatio,
    porosity: 1 - (shapeVolume ? Math.min(1, volume / shapeVolume) : volumeRatio),
    betti,
    betaBar: range.pores > 0 ? (betti[1] - bridges) / range.pores : NaN,
    pinholesLeft,
    poresClosed,
    limit: Math.abs(miss) <= MISS ? null : miss > 0 ? 'least wall' : 'least pore',
    changed: (added + removed) / volume,
    volumeAdded: added,
    volumeRemoved: removed,
    pinholesShut: Math.max(0, plain.pinholesLeft - pinholesLeft),
    poresKeptOpen: Math.max(0, plain.poresClosed - poresClosed),
    bridgesParted: Math.max(0, plain.bridges - bridges),
    piecesRemoved,
    piecesJoined,
    cavitiesFilled,
    unmended: faults.length,
  };
}

export type Change = ReturnType<typeof figuresOf>;

export function changeText(change: Change): string {
  const deeds = [
    change.pinholesShut > 0 && `${counted(change.pinholesShut, 'pinhole')} shut`,
    change.poresKeptOpen > 0 && `${counted(change.poresKeptOpen, 'pore')} kept open`,
    change.bridgesParted > 0 && `${counted(change.bridgesParted, 'bridge')} parted`,
    change.piecesRemoved > 0 && `${counted(change.piecesRemoved, 'crumb')} removed`,
    change.piecesJoined > 0 && `${counted(change.piecesJoined, 'piece')} joined`,
    change.cavitiesFilled > 0 && `${counted(change.cavitiesFilled, 'cavity', 'cavities')} filled`,
  ].filter(Boolean);
  if (change.changed === 0 && deeds.length === 0) return 'Nothing had to change';
  return `${percent(change.changed)} of the volume changed${deeds.length > 0 ? `: ${deeds.join(', ')}` : ''}`;
}
