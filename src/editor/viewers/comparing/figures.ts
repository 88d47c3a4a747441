// The figures that compared pipelines report, as a table and as charts.

import type { Column, Table } from '../../../kernels/values.ts';
import { summarize } from '../../../runtime/executor/summary.ts';
import { factText } from '../../../runtime/fact-text.ts';
import { originalOf } from '../../../runtime/graph/expand.ts';
import { upstreamOf } from '../../../runtime/graph/graph.ts';
import { type Fact, type FactLabel, own, withRole } from '../../../runtime/node.ts';
import { withoutFlags } from '../../edits/wording.ts';
import { type Context, holdupOf } from '../pipeline/subject.ts';
import type { Chart } from '../plots/chart.ts';
import type { Choices } from '../plots/plot-view.ts';
import type { Case, Study } from './study.ts';

export interface FigureColumn extends Column {
  /** 4 from a last node that is there to measure, 3 for the chosen wall, 2 for another headline, 1 for the rest of a last node's, and else 0. */
  readonly rank: number;
}

interface Gathered {
  readonly described: FactLabel;
  /** The first node to report it. */
  readonly id: string;
  readonly cells: (Fact | undefined)[];
  rank: number;
}

function columnsOf({ described, cells, rank }: Gathered, name: string): FigureColumn[] {
  const { unit, parts } = described;
  if (parts) {
    const part = (k: number) =>
      Float64Array.from(cells, (cell) => (typeof cell === 'object' ? (cell?.[k] ?? NaN) : NaN));
    // A label such as "Pieces, loops, cavities" names each part already.
    const words = name.split(', ').map((word) => word.replace(/^./, (letter) => letter.toUpperCase()));
    return parts.map((word, k) => ({
      name: words.length === parts.length ? words[k] : `${name}: ${word}`,
      unit,
      rank,
      values: part(k),
    }));
  }
  const values = cells.every((cell) => typeof (cell ?? 0) === 'number')
    ? Float64Array.from(cells, (cell) => Number(cell ?? NaN))
    : cells.map((cell) => (cell === undefined ? '' : factText(cell)));
  return [{ name, unit, rank, values }];
}

/** A column for each figure, under the label that its node declares. */
export function figuresOf({ outline, stateOf }: Context, { cases }: Study): FigureColumn[] {
  const gathered = new Map<string, Gathered>();
  cases.forEach(({ nodes, last }, row) => {
    const found = nodes.flatMap((id) =>
      Object.entries(outline.typeOf(id)?.facts ?? {}).map(([name, described]) => ({ id, name, described })),
    );
    found.forEach(({ id, name, described }, i) => {
      // Several nodes may use one label. Counted from the end, they pair up between pipelines of unlike length.
      const later = found.slice(i + 1).filter((other) => other.described.label === described.label).length;
      const key = `${later} ${described.label} ${described.unit}`;
      const column = gathered.get(key) ?? {
        described,
        id,
        cells: cases.map(() => undefined),
        rank: 0,
      };
      column.cells[row] = own(stateOf(id).report?.facts ?? {}, name);
      const hasHeadlines = found.some((other) => other.id === id && other.described.headline);
      const { outputs, category } = outline.typeOf(id) ?? {};
      const isSought = last.includes(id) && category === 'Measure';
      const ofHeadline = isSought ? 4 : withRole(outputs, 'level') && described.unit ? 3 : 2;
      const ofLast = hasHeadlines || category === 'Output' ? 1 : 4;
      column.rank = Math.max(column.rank, described.headline ? ofHeadline : last.includes(id) ? ofLast : 0);
      gathered.set(key, column);
    });
  });
  const all = [...gathered.values()].filter(({ cells }) => cells.some((cell) => cell !== undefined && cell !== null));
  const isShared = ({ id }: Gathered) => cases.length > 1 && cases.every(({ nodes }) => nodes.includes(id));
  return all
    .flatMap((one) => {
      const { label } = one.described;
      const namesakes = all.filter((other) => other !== one && other.described.label === label);
      // Beside a figure that differs between the cases, its like from a node that they share is only a reference.
      if (isShared(one) && namesakes.length > 0) return columnsOf({ ...one, rank: 0 }, `${one.id}: ${label}`);
      const title = outline.titleOf(one.id);
      const rivals = namesakes.filter((other) => !isShared(other));
      const owner = rivals.some((other) => outline.titleOf(other.id) === title) ? originalOf(one.id) : title;
      return columnsOf(one, rivals.length > 0 ? `${owner}: ${label}` : label);
    })
    .sort((a, b) => b.rank - a.rank);
}

/** What stands in the way of a case, and what its nodes and the files of its part warn of. */
export function remarksOn(context: Context, { last }: Case): { holdup?: string; warnings: string[] } {
  const { outline, stateOf } = context;
  const writers = last.flatMap((id) => outline.writersOf(id));
  const { warnings } = summarize(outline.graph, stateOf, ...last, ...writers);
  return {
    holdup: last.map((id) => holdupOf(context, id)?.text).find(Boolean),
    warnings: warnings.map(withoutFlags),
  };
}

/** A row a case: what tells it apart, some figures, the time of all its nodes, and any warnings. */
export function studyTable(context: Context, { cases, settings }: Study, figures: readonly Column[]): Table {
  const remarks = cases.map((one) => remarksOn(context, one));
  const notes = remarks.map(({ holdup = [], warnings }) => [holdup, warnings].flat().join(' '));
  const times = Float64Array.from(cases, ({ last }, row) => {
    const ids = new Set(last.flatMap((id) => [...upstreamOf(context.outline.graph, id)]));
    const ms = [...ids].reduce((sum, id) => sum + (context.stateOf(id).report?.ms ?? 0), 0);
    return remarks[row].holdup ? NaN : Math.round(ms) / 1000;
  });
  const columns = [
    ...settings,
    ...figures.map((column) =>
      settings.some(({ name }) => name === column.name) ? { ...column, name: `${column.name} (result)` } : column,
    ),
    { name: 'Time', unit: 's', values: times },
    ...(notes.some(Boolean) ? [{ name: 'Warnings', values: notes }] : []),
  ];
  return { kind: 'table', columns };
}

/** The settings that figures can be plotted against, that with most values first. */
export function axesOf({ settings, pick }: Study): Column[] {
  const count = ({ values }: Column) => new Set<unknown>(values).size;
  return pick
    ? settings.filter(({ values }) => values instanceof Float64Array).sort((a, b) => count(b) - count(a))
    : [];
}

/** A chart of each figure against one list, with a line for each setting of the others. Those that change come first. */
export function figureCharts(settings: readonly Column[], figures: readonly FigureColumn[], axis: Column): Choices {
  const xs = axis.values as Float64Array;
  const lines = new Map<string, number[]>();
  for (const row of [...xs.keys()].sort((a, b) => xs[a] - xs[b])) {
    const label = settings.flatMap((other) => (other === axis ? [] : `${other.name} ${other.values[row]}`)).join(', ');
    lines.set(label, [...(lines.get(label) ?? []), row]);
  }
  const numeric = figures.flatMap(({ values, ...column }) =>
    values instanceof Float64Array ? { ...column, values } : [],
  );
  const worth = ({ values, rank }: (typeof numeric)[number]): number => {
    const onlyEchoes = values.every((value, row) => Math.abs(value - xs[row]) <= 1e-3 * Math.abs(xs[row]));
    const changes = [...lines.values()].some(
      (rows) => new Set(rows.map((row) => values[row]).filter(Number.isFinite)).size > 1,
    );
    return changes && !onlyEchoes ? 1 + rank : 0;
  };
  const chart = ({ name, unit, values }: (typeof numeric)[number]): Chart => ({
    kind: 'chart',
    x: { name: axis.name, unit: axis.unit },
    y: { name, unit },
    style: 'points',
    series: Array.from(lines, ([label, rows], colour) => ({
      name,
      branch: label || undefined,
      colour,
      rows,
      x: Float64Array.from(rows, (row) => xs[row]),
      y: Float64Array.from(rows, (row) => values[row]),
    })),
  });
  return new Map(numeric.sort((a, b) => worth(b) - worth(a)).map((column) => [column.name, () => chart(column)]));
}
