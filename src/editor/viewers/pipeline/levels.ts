// Levels c, and the walls of 2c that people think in.

import { isSheet } from '../../../kernels/geometry/meaning.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Diagram, Range } from '../../../kernels/values.ts';
import { rangeFinding, verdictOf } from '../../../kernels/verdict/findings.ts';
import { sealedFrom } from '../../../kernels/verdict/levels.ts';
import { preferredLevel } from '../../../kernels/verdict/preferred.ts';

export type Topology = Diagram | Range;

export function diagramIn(topology: Topology): Diagram {
  return topology.kind === 'range' ? topology.diagram : topology;
}

export function wallText(c: number): string {
  return `${figure(2 * c, 3)} mm`;
}

/** The safe stretch of c, endless when there is no pore to shut. Undefined when there is none. */
export function safeLevels(topology: Topology | undefined): readonly [number, number] | undefined {
  if (topology?.kind !== 'range' || topology.status === 'no-clean-range' || topology.cMin === null) return undefined;
  return [sealedFrom(topology), topology.cMax1 ?? Infinity];
}

/** The palette's name for the band of a range: green only for what was checked. */
export function bandColour(topology: Topology | undefined): 'safe' | 'unsure' {
  return topology?.kind === 'range' && rangeFinding(verdictOf(topology)).tone === 'ok' ? 'safe' : 'unsure';
}

/** The first part of the safe stretch, in which the pores are the only loops: after it, walls begin to touch. */
export function cleanLevels(topology: Topology | undefined): readonly [number, number] | undefined {
  const safe = safeLevels(topology);
  if (!safe || topology?.kind !== 'range' || verdictOf(topology).pinholesLeft) return undefined;
  return [safe[0], Math.min(safe[1], topology.cTouch ?? Infinity)];
}

/** A level to show while none has been chosen. */
export function likelyLevel(topology: Topology | undefined): number | undefined {
  return topology?.kind === 'range' ? preferredLevel(topology) : undefined;
}

function lastLevelOf(topology: Topology): number {
  const { death, growth } = diagramIn(topology);
  if (topology.kind === 'range') {
    const { cMin, cMax2, trade } = topology;
    // In a scan, the last pore may shut far beyond any wall worth printing.
    if (trade && trade.c > 0) return Math.min(cMax2 ?? growth.greatest, 4 * trade.c);
    if (topology.diagram.provenance?.signed) return cMax2 ?? growth.greatest / 2;
    return cMax2 ?? Math.min(3 * Math.max(cMin ?? Infinity, preferredLevel(topology) / 1.5), growth.greatest);
  }
  return death.reduce((last, at) => (at < Infinity ? Math.max(last, at) : last), growth.least);
}

/** The levels in which anything happens, in these diagrams and around these chosen levels. */
export function levelSpan(topologies: readonly Topology[], chosen: readonly number[] = []): readonly [number, number] {
  const diagrams = topologies.map(diagramIn);
  // A fitted distance dips a little below zero, where there is no wall to speak of.
  const starts = diagrams.map((diagram) => {
    const { least, greatest } = diagram.growth;
    return isSheet(diagram) && least > -greatest / 20 ? 0 : least;
  });
  const from = Math.min(...starts, ...chosen.map((c) => Math.min(0, 2 * c)));
  const to = Math.max(
    ...topologies.map(lastLevelOf),
    ...chosen.map((c) => (topologies.length > 0 ? c : 2.5 * Math.abs(c))),
  );
  return [
    from,
    to > from ? to + 0.15 * (to - from) : Math.max(from + 1, ...diagrams.map(({ growth }) => growth.greatest)),
  ];
}
