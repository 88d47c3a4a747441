// From the graph as it is drawn to the one that runs: no groups, and a copy of a node for each value that reaches it.

import { fileParamOf, paramsOf, type Registry } from '../node.ts';
import { downstreamOf, type Graph, type GraphNode, type Link, type Socket, splitSocket, varying } from './graph.ts';
import { flatten } from './groups/flatten.ts';
import { innermost } from './groups/inside.ts';
import { type List, listsOf, productOf, showing } from './lists.ts';

/** More than this many are for `sweep`, which takes them one at a time. */
export const MOST_SETTINGS_AT_ONCE = 100;

export interface Expansion {
  /** What the executor takes. */
  readonly graph: Graph;
  /** The part of it that is the setting on show. Its nodes keep their ids; the others' copies end in "@VALUE". */
  readonly shown: Graph;
  readonly lists: readonly List[];
  /** How many settings the lists make. */
  readonly count: number;
  /** Each setting that runs, as the place of its value in each list. If they are too many, only the one on show. */
  readonly settings: readonly (readonly number[])[];
  /** The copy of a node of `shown` that belongs to a setting. */
  idIn(id: string, picks: readonly number[]): string;
  /** All copies of a node of `shown`, itself first. */
  copiesOf(id: string): readonly string[];
}

/** The node that a copy was made from. */
export const originalOf = (id: string): string => id.replace(/@.*/, '');

/** A word for each value that can stand in a file's name: the value itself where all are short, and else its place. */
function marksOf({ values }: List): string[] {
  const words = values.map((value) => JSON.stringify(value).replaceAll('"', ''));
  const arePlain = words.every((word) => /^[a-z\d.-]{1,16}$/i.test(word));
  const areDistinct = new Set(words.map((word) => word.toLowerCase())).size === words.length;
  return arePlain && areDistinct ? words : words.map((_, i) => String(i + 1));
}

/** Ids play no part in a result's key, so the copies share all that they compute alike. The links must be sound. */
export function expand(drawn: Graph, registry: Registry): Expansion {
  const lists = listsOf(drawn, registry);
  const onShow = lists.map(({ shown }) => shown);
  const count = lists.reduce((product, { values }) => product * values.length, 1);
  const flat = flatten(showing(drawn, lists, onShow));
  const marks = lists.map(marksOf);
  const targets = lists.map(({ node, name }) => splitSocket(innermost(drawn, 'params', `${node}.${name}`)));
  const reached = targets.map(([id]) => (count > MOST_SETTINGS_AT_ONCE ? new Set() : downstreamOf(flat, id)));
  const listsAt = (id: string) => [...lists.keys()].filter((i) => reached[i].has(id));
  const idIn = (id: string, picks: readonly number[]): string => {
    const own = listsAt(id);
    const isShown = own.every((i) => picks[i] === onShow[i]);
    return isShown ? id : [id, ...own.map((i) => marks[i][picks[i]].replaceAll('.', '_'))].join('@');
  };
  const settings = count > MOST_SETTINGS_AT_ONCE ? [onShow] : productOf(lists.map(({ values }) => values.length));

  const [nodes, links, copies] = [new Map<string, GraphNode>(), new Map<Socket, Link>(), new Map<string, string[]>()];
  for (const picks of [onShow, ...settings]) {
    for (const node of flat.nodes) {
      const [id, own] = [idIn(node.id, picks), listsAt(node.id)];
      if (nodes.has(id)) continue;
      // A list on a parameter that the node lacks is named by the node, as any such parameter is.
      const params = {
        ...Object.fromEntries(Object.entries(node.vary ?? {}).map(([name, [first]]) => [name, first])),
        ...node.params,
      };
      for (const i of own) if (targets[i][0] === node.id) params[targets[i][1]] = lists[i].values[picks[i]];
      const file = own.length > 0 ? fileParamOf(registry, { ...node, params }) : undefined;
      const mark = own.flatMap((i) =>
        targets[i][0] === node.id && targets[i][1] === file ? [] : `-${marks[i][picks[i]]}`,
      );
      if (file)
        params[file] = (paramsOf(registry, { ...node, params })[file] as string).replace(
          /(\.[^.]*)?$/,
          `${mark.join('')}$1`,
        );
      nodes.set(id, varying({ ...node, id, params }));
      copies.set(node.id, [...(copies.get(node.id) ?? []), id]);
    }
    const moved = (socket: Socket) => socket.replace(/^[^.]*/, (id) => idIn(id, picks));
    for (const { from, to } of flat.links) links.set(moved(to), { from: moved(from), to: moved(to) });
  }
  const graph = { ...flat, nodes: [...nodes.values()], links: [...links.values()] };
  const shown = { ...flat, nodes: graph.nodes.slice(0, flat.nodes.length) };
  return { graph, shown, lists, count, settings, idIn, copiesOf: (id) => copies.get(id) ?? [] };
}
