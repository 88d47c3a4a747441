// The paper's first round: the loops in two clusters, by how long they live.

import { medianOf, sortedWhere } from '../support/sorted.ts';
import type { Diagram } from '../values.ts';
import { isWide, longestQuiet, loopEvents, type PairTest, type Stretch } from './stretches.ts';
import { wardThreshold } from './ward.ts';

export interface Split {
  readonly isLong: PairTest;
  /** From the long loops' median birth, below which there is no sheet yet, to their last death. */
  readonly span: Stretch;
  /** The longest stretch on which they are the only loops. */
  readonly clean: Stretch | null;
}

const WIDE_ENOUGH_TO_OVERRULE = 0.25;

function splitAt(diagram: Diagram, leastLife: number): Split {
  const { birth, death } = diagram;
  const isLong: PairTest = (pair) => death[pair] - birth[pair] >= leastLife;
  const long = loopEvents(diagram, isLong);
  const span = { from: medianOf(long.births), to: long.deaths[long.deaths.length - 1] };
  const clean = longestQuiet(
    loopEvents(diagram, (pair) => !isLong(pair)),
    { from: span.from, to: long.deaths[0] },
  );
  return { isLong, span, clean: clean && isWide({ from: clean.from, to: long.deaths[0] }) ? clean : null };
}

/** For a diagram that has loops. */
export function wardSplit(diagram: Diagram): Split {
  const lives = sortedWhere(
    diagram.death.map((death, pair) => death - diagram.birth[pair]),
    (pair) => diagram.dimension[pair] === 1,
  );
  const threshold = wardThreshold(lives);
  const ward = splitAt(diagram, threshold);
  if (ward.clean) return ward;
  // With few short loops, Ward cuts through the pores. Then a wide gap below its cut is better.
  const afterGap = lives.findLast((life, i) => life < threshold && (i === 0 || life >= 2 * lives[i - 1]));
  const lower = afterGap === undefined ? ward : splitAt(diagram, afterGap);
  return lower.clean && isWide(lower.clean, WIDE_ENOUGH_TO_OVERRULE) ? lower : ward;
}
