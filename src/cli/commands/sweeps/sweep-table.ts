import type { Column, Table } from '../../../kernels/values.ts';
import type { Graph } from '../../../runtime/graph/graph.ts';
import { flatten } from '../../../runtime/graph/groups/flatten.ts';
import type { Fact, Registry } from '../../../runtime/node.ts';
import { paramFromText } from '../../../runtime/params.ts';
import { type NodeOutcome, warningsOf } from '../../running/outcomes.ts';
import type { Combination, Varied } from './sweep-plan.ts';

export interface Row extends Combination {
  readonly nodes: readonly NodeOutcome[];
  /** Empty when it ran. */
  readonly error: string;
}

function columnOf(name: string, cells: readonly (Fact | undefined)[]): Column {
  if (cells.every((cell) => typeof (cell ?? 0) === 'number'))
    return { name, values: Float64Array.from(cells, (cell) => Number(cell ?? NaN)) };
  return { name, values: cells.map((cell) => [cell ?? []].flat().join(' ')) };
}

/** A row for each setting. The columns follow from the graph alone, so all shards have the same. */
export function sweepTable(graph: Graph, registry: Registry, varied: readonly Varied[], rows: readonly Row[]): Table {
  const settings = varied.map(([{ node, name, declared }], i) =>
    columnOf(
      `${node}.${name}`,
      rows.map((row) => paramFromText(declared, row.settings[i].text) as Fact),
    ),
  );
  const results = flatten(graph).nodes.flatMap(({ id, type }, index) =>
    Object.entries(registry.get(type)?.facts ?? {}).flatMap(([fact, { parts }]) => {
      const cells = rows.map(({ nodes }) => nodes.at(index)?.facts[fact]);
      if (parts)
        return parts.map((part, k) =>
          columnOf(
            `${id}.${part}`,
            cells.map((cell) => (typeof cell === 'object' ? cell?.[k] : cell)),
          ),
        );
      const name = `${id}.${fact}`;
      return columnOf(settings.some((column) => column.name === name) ? `${name}.result` : name, cells);
    }),
  );
  const columns = [
    columnOf(
      'setting',
      rows.map(({ number }) => number),
    ),
    ...settings,
    ...results,
    columnOf(
      'warnings',
      rows.map(({ nodes }) => warningsOf(nodes).join(' ')),
    ),
    columnOf(
      'error',
      rows.map(({ error }) => error.replaceAll('\n', ' ')),
    ),
  ];
  return { kind: 'table', columns };
}
