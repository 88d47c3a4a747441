import type { Column, Table } from '../../kernels/values.ts';
import { summarize } from '../../nodes/summary.ts';
import type { Comparison } from '../../runtime/graph.ts';
import { type FactLabel, own } from '../../runtime/node.ts';
import { type Context, holdupOf } from './subject.ts';

const FACTS: Readonly<Record<string, FactLabel>> = {
  fitError: { label: 'Fit error' },
  iterations: { label: 'Iterations' },
  pores: { label: 'Pores' },
  cMin: { label: 'cMin', unit: 'mm' },
  cMax1: { label: 'cMax1', unit: 'mm' },
  cMax2: { label: 'cMax2', unit: 'mm' },
  c: { label: 'c', unit: 'mm' },
  thickness: { label: 'Wall', unit: 'mm' },
  volumeRatio: { label: 'V' },
};

/** A row a branch: the method's figures, the time, what the last nodes report besides, and any warnings. */
export function comparisonTable(context: Context, { branches }: Comparison): Table {
  const { outline, stateOf } = context;
  const rows = branches.map(({ node }) => ({
    ...summarize(outline.graph, stateOf, node),
    holdup: holdupOf(context, node),
  }));
  const numbers = (labels: Iterable<readonly [string, FactLabel]>): Column[] =>
    Array.from(labels, ([fact, { label, unit }]) => {
      const values = Float64Array.from(rows, ({ facts }) => (typeof facts[fact] === 'number' ? facts[fact] : NaN));
      return { name: label, unit, values };
    }).filter(({ values }) => !values.every(Number.isNaN));
  const besides = branches.flatMap(({ node }) => Object.entries(outline.typeOf(node)?.facts ?? {}));
  const notes = rows.map(({ holdup, warnings }) => [holdup?.text ?? [], warnings].flat().join(' '));
  const certainties = rows.map(({ facts }) => (typeof facts.certainty === 'string' ? facts.certainty : ''));
  const columns = [
    { name: 'Branch', values: branches.map(({ label }) => label) },
    ...numbers(Object.entries(FACTS)),
    ...(certainties.some(Boolean) ? [{ name: 'Certainty', values: certainties }] : []),
    {
      name: 'Time',
      unit: 's',
      values: Float64Array.from(rows, ({ ms, holdup }) => (holdup ? NaN : Math.round(ms) / 1000)),
    },
    ...numbers(new Map(besides.filter(([fact]) => !own(FACTS, fact)))),
    ...(notes.some(Boolean) ? [{ name: 'Warnings', values: notes }] : []),
  ];
  return { kind: 'table', columns };
}
