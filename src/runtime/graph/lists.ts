// Lists of values on parameters: a comparison in the editor, and a sweep on the command line.

import { InputError } from '../../kernels/support/errors.ts';
import { own, type Registry } from '../node.ts';
import { type Param, type ParamValue, sameValue } from '../params.ts';
import { feedOf, type Graph, mapNode, paramSocket } from './graph.ts';
import { typesOf } from './groups/types.ts';

export const MOST_VALUES = 1000;

export interface List {
  /** The node that has it. It may be a group. */
  readonly node: string;
  readonly name: string;
  readonly declared: Param;
  readonly values: readonly ParamValue[];
  /** The place of the value on show. */
  readonly shown: number;
}

/** The lists that count: not those of a bypassed node or of a linked parameter. */
export function listsOf(graph: Graph, registry: Registry): List[] {
  return graph.nodes.flatMap(({ id, type, params, vary = {}, bypass }) =>
    Object.entries(bypass ? {} : vary).flatMap(([name, values]) => {
      const declared = own(typesOf(graph, registry).get(type)?.params ?? {}, name);
      if (!declared || feedOf(graph, paramSocket(id, name))) return [];
      const given = Object.hasOwn(params, name) ? params[name] : declared.default;
      return {
        node: id,
        name,
        declared,
        values,
        shown: Math.max(
          0,
          values.findIndex((value) => sameValue(value, given)),
        ),
      };
    }),
  );
}

/** The graph with one value of each list on show, by its place. */
export function showing(graph: Graph, lists: readonly List[], picks: readonly number[]): Graph {
  return lists.reduce(
    (changed, { node, name, values }, i) =>
      mapNode(changed, node, (own) => ({ ...own, params: { ...own.params, [name]: values[picks[i]] } })),
    graph,
  );
}

/** Every way to pick from each of some lists, with the last changing fastest. */
export function productOf(lengths: readonly number[]): number[][] {
  return lengths.reduce<number[][]>(
    (all, length) => all.flatMap((picks) => Array.from({ length }, (_, pick) => [...picks, pick])),
    [[]],
  );
}

/** The numbers of "0.3 to 0.7 in 9 steps", both ends included. Undefined for other text. */
export function rangeFromText(declared: Param, text: string): number[] | undefined {
  const words = declared.kind === 'number' && /^(\S+)\s+to\s+(\S+)\s+in\s+(\d+)(?:\s+\w+)?$/i.exec(text.trim());
  const [from, to, count] = words ? words.slice(1).map(Number) : [];
  if (!words || !Number.isFinite(from + to)) return undefined;
  if (count < 2 || count > MOST_VALUES)
    throw new InputError(`A range takes from 2 to ${MOST_VALUES} steps, not ${count}.`);
  const values = Array.from({ length: count }, (_, i) => (from * (count - 1 - i) + to * i) / (count - 1));
  return [...new Set(values.map((value) => (declared.integer ? Math.round(value) : Number(value.toPrecision(12)))))];
}
