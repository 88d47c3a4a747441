// A persistence diagram's axes, thresholds and legend: all but its dots.

import * as Plot from '@observablehq/plot';
import { isInMillimetres } from '../../../kernels/geometry/meaning.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Diagram, Range } from '../../../kernels/values.ts';
import type { Palette } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import { bandColour, diagramIn, safeLevels } from '../pipeline/levels.ts';
import { type Figure, figureOf, haloed } from './figure.ts';
import type { Area, Group, Placing } from './pair-cloud.ts';

export type Span = readonly [number, number];

/** The part of the plane in view. */
export interface Extent {
  readonly births: Span;
  readonly deaths: Span;
}

export function wholeExtent({ birth, death }: Diagram, groups: readonly Group[]): Extent {
  let [least, greatest] = [Infinity, -Infinity];
  for (const { pairs } of groups) {
    for (const pair of pairs) {
      least = Math.min(least, birth[pair]);
      greatest = Math.max(greatest, death[pair] < Infinity ? death[pair] : birth[pair]);
    }
  }
  if (least > greatest) [least, greatest] = [0, 1];
  const length = greatest - least || Math.abs(least) || 1;
  const span = [least - 0.03 * length, greatest + 0.08 * length] as const;
  return { births: span, deaths: span };
}

function thresholdMarks(range: Range, { deaths }: Extent, { height }: Size, palette: Palette): Plot.Markish[] {
  const named = (['cMin', 'cMax1', 'cMax2'] as const).flatMap((name) => {
    const at = range[name];
    return at !== null && at >= deaths[0] && at <= deaths[1] ? [{ name, at }] : [];
  });
  const safe = safeLevels(range);
  // Each name stands where dots are fewest. The two upper lines often lie close, so theirs take opposite sides.
  const areClose = (low: number, high: number) => ((high - low) / (deaths[1] - deaths[0])) * (height - 60) < 13;
  const placeOf = (name: string, at: number): Plot.TextOptions => {
    if (name === 'cMin' && areClose(deaths[0], at)) return { dy: -9 };
    if (name === 'cMax1' && areClose(range.cMin ?? -Infinity, at)) return { frameAnchor: 'right', dx: -4, dy: -9 };
    if (name !== 'cMax2') return { frameAnchor: 'right', dx: -4, dy: 8 };
    return areClose(at, deaths[1]) ? { dy: 8 } : { frameAnchor: 'left', dx: 4, dy: -9 };
  };
  const names = named.map(({ name, at }) =>
    Plot.text([at], { ...haloed(palette), ...placeOf(name, at), y: Number, text: () => `${name} ${figure(at, 3)}` }),
  );
  const band = safe && [safe[0], Math.min(safe[1], deaths[1])];
  return [
    band && band[1] > band[0]
      ? Plot.rect([band], { y1: '0', y2: '1', fill: palette[bandColour(range)], fillOpacity: 0.12, clip: true })
      : null,
    Plot.ruleY(named, { y: 'at', strokeOpacity: 0.55, strokeWidth: 0.75 }),
    ...names,
  ];
}

interface DiagramScene {
  readonly value: Diagram | Range;
  readonly groups: readonly Group[];
  readonly extent: Extent;
  readonly c?: number;
  readonly picked?: number;
}

export function drawDiagram({ value, groups, extent, c, picked }: DiagramScene, size: Size, palette: Palette): Figure {
  const diagram = diagramIn(value);
  const { births, deaths } = extent;
  const unit = isInMillimetres(diagram) ? ' (mm)' : '';
  const [low, high] = [Math.min(births[0], deaths[0]), Math.max(births[1], deaths[1])];
  const path = (...points: Span[]) => points;
  const immortal = groups.some(({ dimension }) => dimension === 0);
  const ring =
    picked === undefined
      ? []
      : path([diagram.birth[picked], diagram.death[picked] < Infinity ? diagram.death[picked] : deaths[1]]);
  return figureOf(size, palette, {
    x: { label: `Birth c${unit}`, scale: { domain: births } },
    y: { label: `Death c${unit}`, scale: { domain: deaths }, room: 28 },
    legend: groups
      .toReversed()
      .map(({ name, colour, pairs }) => ({ name: `${name} ${figure(pairs.length)}`, colour: palette[colour] })),
    marks: [
      Plot.line(path([low, low], [high, high]), { stroke: palette.muted, strokeWidth: 0.75, clip: true }),
      // What lies above and to the left of this corner is alive at c.
      c === undefined
        ? null
        : Plot.line(path([Math.min(low, c), c], [c, c], [c, Math.max(high, c)]), {
            strokeDasharray: '3 3',
            strokeWidth: 1,
            clip: true,
          }),
      ...(value.kind === 'range' ? thresholdMarks(value, extent, size, palette) : []),
      immortal ? Plot.text(['∞'], { frameAnchor: 'top-left', dx: -14, lineAnchor: 'middle' }) : null,
      Plot.dot(
        ring.filter(([x, y]) => x >= births[0] && x <= births[1] && y >= deaths[0] && y <= deaths[1]),
        { r: 6, stroke: palette.mark, strokeWidth: 2 },
      ),
    ],
  });
}

export function areaOf(drawn: Figure | undefined): Area {
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((axis) => [
    ...((drawn?.scale(axis)?.range ?? []) as number[]),
  ]);
  return { left, right, top, bottom };
}

export function placingOf({ left, right, top, bottom }: Area, { births, deaths }: Extent): Placing {
  const [across, upward] = [(right - left) / (births[1] - births[0]), (top - bottom) / (deaths[1] - deaths[0])];
  const [firstBirth, firstDeath] = [births[0], deaths[0]];
  return {
    left,
    right,
    top,
    bottom,
    x: (birth) => left + (birth - firstBirth) * across,
    y: (death) => bottom + (death - firstDeath) * upward,
  };
}
