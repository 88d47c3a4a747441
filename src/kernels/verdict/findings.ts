// The verdict in figures and in plain words, for the editor and the command line alike.

import { counted, figure } from '../support/text.ts';
import { type Certainty, type Range, Role } from '../values.ts';
import { faultsAt } from './faults.ts';
import { lastLevelBefore, sealedFrom } from './levels.ts';

/** All that the words depend on. Cluster reports it, so a cached verdict is worded without its diagram. */
export interface Verdict extends Pick<Range, 'status' | 'pores' | 'cMin' | 'cMax1' | 'cMax2' | 'cTouch'> {
  /** The loops at cMin that are neither pores nor bridges. */
  readonly pinholesLeft: number | null;
  readonly certainty: Certainty;
  readonly leastFeature: number | null;
  /** Whether the pores are a mesh's own count, which holds even where the range is an estimate. */
  readonly isCounted: boolean;
  /** False when the range is that of some representative cells. */
  readonly isWhole: boolean;
  readonly bridges: number;
  /** The least and the greatest safe wall, 2c; null where there is no limit, or no range. */
  readonly thinnest: number | null;
  readonly thickest: number | null;
  /** Whether the wall is a change to a solid's own. */
  readonly solid: boolean;
}

export interface Finding {
  readonly label: string;
  readonly value: string;
  readonly note: string;
  /** More of the note, for where there is room. */
  readonly detail?: string;
  /** `ok` is only for what was checked. */
  readonly tone?: 'ok' | 'warn';
}

const verdicts = new WeakMap<Range, Verdict>();

export function verdictOf(range: Range): Verdict {
  const { status, pores, cMin, cMax1, cMax2, cTouch, evidence, roles, part } = range;
  let verdict = verdicts.get(range);
  if (verdict) return verdict;
  const bridges = roles.reduce((count, role) => count + Number(role === Role.bridge), 0);
  const { provenance } = range.diagram;
  const low = status === 'no-clean-range' ? null : sealedFrom(range);
  verdict = {
    status,
    pores: part?.betti[1] ?? pores,
    isWhole: part?.isWhole ?? true,
    cMin,
    cMax1,
    cMax2,
    cTouch,
    // Whatever a rule calls them, other loops at cMin are holes in the wall.
    pinholesLeft: cMin === null ? null : part ? 0 : Math.max(0, faultsAt(range, cMin).betti[1] - pores - bridges),
    certainty: evidence?.certainty ?? 'estimate',
    leastFeature: evidence?.leastFeature ?? null,
    isCounted: provenance?.survey?.kind === 'mesh' && provenance.points === null && evidence?.doubt?.about !== 'rule',
    bridges,
    thinnest: low === null ? null : 2 * low,
    thickest: low === null || cMax1 === null ? null : 2 * lastLevelBefore(low, cMax1),
    solid: provenance?.signed === true,
  };
  verdicts.set(range, verdict);
  return verdict;
}

/** To some digits, upward or downward. */
function rounded(value: number, digits: number, way: 1 | -1): number {
  if (!Number.isFinite(value)) return value;
  const power = Math.floor(Math.log10(Math.abs(value) || 1)) - digits + 1;
  const near = Number(value.toPrecision(digits));
  return Math.sign(near - value) === -way ? Number((near + way * 10 ** power).toPrecision(digits)) : near;
}

/** The ends of a range, rounded toward each other so that every wall between the figures shown is inside it. */
export function roundedInward(low: number, high: number): [string, string] {
  for (let digits = 3; ; digits++) {
    const [from, to] = [rounded(low, digits, 1), rounded(high, digits, -1)];
    if (from < to || digits > 7) return [figure(from, digits + 1), figure(to, digits + 1)];
  }
}

export function rangeFinding(verdict: Verdict): Finding {
  const { thinnest, thickest, cTouch, pinholesLeft, bridges, certainty, solid } = verdict;
  const what = solid ? 'change in wall' : 'wall';
  if (thinnest === null) return { label: `Safe ${what}`, value: 'No clean range', note: '', tone: 'warn' };
  const [from, to] = roundedInward(thinnest, thickest ?? Infinity);
  const value = thickest === null ? `${from} mm or more` : `${from} to ${to} mm`;
  if (pinholesLeft) {
    return {
      label: 'Wall range, not verified',
      value,
      note: `${counted(pinholesLeft, 'pinhole')} at the thin end`,
      tone: 'warn',
    };
  }
  if (certainty === 'estimate') return { label: `Likely ${what} range`, value, note: 'not verified', tone: 'warn' };
  const sound = `${solid ? 'nothing breaks' : 'no pinholes'}, ${thickest === null ? 'no upper limit' : 'all pores open'}`;
  const label = `Safe ${what}`;
  if (bridges > 0)
    return { label, value, note: `rims touch in ${counted(bridges, 'place')}`, detail: sound, tone: 'warn' };
  const touches = cTouch !== null && 2 * cTouch < 0.999 * (thickest ?? Infinity);
  const detail = touches ? `walls touch from ${roundedInward(thinnest, 2 * cTouch)[1]} mm` : undefined;
  return { label, value, note: sound, detail, tone: 'ok' };
}

export function wholeNote({ note, detail }: Finding): string {
  return detail ? `${note}; ${detail}` : note;
}

export function poresText({ pores, certainty, isCounted }: Verdict): string {
  if (certainty === 'estimate' && !isCounted) return pores > 0 ? `About ${figure(pores)}` : 'None seen';
  return pores > 0 ? figure(pores) : 'None';
}

export function leastFeatureText(width: number): string {
  return `${figure(rounded(width, 2, 1))} mm`;
}

export function certaintyFinding({ certainty, leastFeature, isWhole }: Verdict): Finding {
  const label = 'Certainty';
  if (certainty === 'exact') return { label, value: 'Exact', note: "checked against the mesh's own topology" };
  if (certainty === 'estimate') return { label, value: 'Estimate', note: 'the evidence disagrees', tone: 'warn' };
  return {
    label,
    value: 'Sampled',
    note: `holds for features wider than ${leastFeatureText(leastFeature ?? 0)}${isWhole ? '' : '; the range is from representative cells'}`,
  };
}

export function bettiText([pieces, loops, cavities]: readonly number[]): string {
  return `${counted(pieces, 'piece')}, ${counted(loops, 'loop')}, ${counted(cavities, 'sealed cavity', 'sealed cavities')}`;
}
