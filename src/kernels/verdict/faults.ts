import { countAtMost, sortedWhere } from '../support/sorted.ts';
import { liveCounts } from '../topology/live-counts.ts';
import { type Range, Role, type Vec3 } from '../values.ts';
import { startOf } from './levels.ts';

type Labelled = Pick<Range, 'diagram' | 'roles' | 'pores'>;

/** The levels at which the pores shut, ascending. */
export function poreDeaths({ diagram, roles }: Omit<Labelled, 'pores'>): Float64Array {
  return sortedWhere(diagram.death, (pair) => roles[pair] === Role.pore);
}

/** The pinholes that are open and the pores that have shut, at each of some ascending levels. */
export function faultCurves(
  range: Labelled,
  levels: ArrayLike<number>,
): { pinholesLeft: Float64Array; poresClosed: Float64Array } {
  const deaths = poreDeaths(range);
  return {
    pinholesLeft: liveCounts(range.diagram, levels, (pair) => range.roles[pair] === Role.pinhole),
    poresClosed: Float64Array.from(levels, (c) => range.pores - deaths.length + countAtMost(deaths, c)),
  };
}

/** The topology of the sheet at one level. */
export interface Faults {
  readonly betti: Vec3;
  readonly pinholesLeft: number;
  readonly poresClosed: number;
  /** The loops that are neither pores nor pinholes. */
  readonly bridges: number;
  /** The paper's measure: live pores and pinholes, over the same at cMin; NaN where there are none. */
  readonly betaBar: number;
}

export function faultsAt(range: Range, c: number): Faults {
  const { roles } = range;
  const { birth, death } = range.diagram;
  const start = startOf(range);
  const live = new Int32Array(Object.keys(Role).length);
  let [poresClosed, holesAtStart] = [range.pores, 0];
  const few = c >= start ? range.lasting : undefined;
  for (let i = 0; i < (few ?? roles).length; i++) {
    const pair = few ? few[i] : i;
    const role = roles[pair];
    if (c < death[pair]) live[role] += Number(birth[pair] <= c);
    if (c < death[pair] && role === Role.pore) poresClosed--;
    if (start < death[pair] && birth[pair] <= start && (role === Role.pore || role === Role.pinhole)) holesAtStart++;
  }
  const holes = live[Role.pore] + live[Role.pinhole];
  const bridges = live[Role.bridge] + live[Role.noise];
  return {
    betti: [live[Role.piece], holes + bridges, live[Role.cavity]],
    pinholesLeft: live[Role.pinhole] + Number(live[Role.piece] > 0 && c < (range.cSealed ?? -Infinity)),
    poresClosed,
    bridges,
    betaBar: holesAtStart > 0 ? holes / holesAtStart : NaN,
  };
}

/** The level in a span with the least sum of two shares: of the pinholes left, and of the pores closed. */
export function bestTrade(range: Labelled, from: number, to: number): NonNullable<Range['trade']> {
  const levels = Float64Array.from({ length: 1024 }, (_, i) => from + ((to - from) * i) / 1024);
  const { pinholesLeft, poresClosed } = faultCurves(range, levels);
  const [pinholes, pores] = [Math.max(1, ...pinholesLeft), Math.max(1, range.pores)];
  const costs = levels.map((_, i) => pinholesLeft[i] / pinholes + poresClosed[i] / pores);
  // Before the pinholes are at their most, there are few only because the wall has not yet joined up.
  const peak = Math.max(0, pinholesLeft.indexOf(pinholes));
  const best = costs.indexOf(Math.min(...costs.subarray(peak)), peak);
  return { c: levels[best], pinholesLeft: pinholesLeft[best], poresClosed: poresClosed[best] };
}
