import type { Graph, GraphNode } from '../../runtime/graph/graph.ts';
import { splitPath } from '../../runtime/graph/groups/inside.ts';
import { groupOf, typesOf } from '../../runtime/graph/groups/types.ts';
import { CATEGORIES, type NodeType, type Registry, titleOf } from '../../runtime/node.ts';

/** The palette starts with these, in the order of a pipeline. Any other category follows them. */
const FIRST_CATEGORIES = ['Group', ...CATEGORIES];

function relevance(type: NodeType, word: string): number {
  const title = type.title.toLowerCase();
  if (title === word || type.type === word) return 32;
  if (title.startsWith(word)) return 16;
  if (`${title} ${type.type}`.includes(word)) return 8;
  const has = (...texts: (string | undefined)[]) => texts.join(' ').toLowerCase().includes(word);
  if (has(type.keywords)) return 4;
  const params = Object.values(type.params);
  const choices = params.flatMap((p) => (p.kind === 'choice' ? Object.values(p.options) : p.label));
  if (has(type.category, type.help, ...choices)) return 2;
  return Number(has(...params.map(({ help }) => help), ...Object.values(type.facts ?? {}).map(({ label }) => label)));
}

/** The node types that match every word of a query, best first. With no query, all of them by category. */
export function searchTypes(types: Iterable<NodeType>, query: string): NodeType[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const score = (type: NodeType) => words.reduce((product, word) => product * relevance(type, word), 1);
  const found = [...types].filter((type) => score(type) > 0);
  const categories = [...FIRST_CATEGORIES, ...found.map(({ category }) => category)];
  const stage = (type: NodeType) => categories.indexOf(type.category);
  return found.sort((a, b) => score(b) - score(a) || stage(a) - stage(b));
}

export interface Found {
  /** As "outer/inner" inside a group. */
  readonly id: string;
  readonly title: string;
  readonly type?: NodeType;
}

/** The nodes of a graph, in its groups too, that match every word of a query by title, id, type or parameter. */
export function searchNodes(graph: Graph, registry: Registry, query: string): Found[] {
  const [words, types] = [query.toLowerCase().split(/\s+/).filter(Boolean), typesOf(graph, registry)];
  const within = (nodes: readonly GraphNode[], prefix: string): Found[] =>
    nodes.flatMap((node) => [
      { id: prefix + node.id, title: titleOf(types, node), type: types.get(node.type) },
      ...within(groupOf(graph, node)?.nodes ?? [], `${prefix}${node.id}/`),
    ]);
  const score = ({ id, title, type }: Found) =>
    words.reduce((product, word) => {
      const isNamed = `${title} ${splitPath(id)[1]}`.toLowerCase().includes(word);
      return product * (64 * Number(isNamed) + Number(id.includes(word)) + (type ? relevance(type, word) : 0));
    }, 1);
  return within(graph.nodes, '')
    .filter((found) => score(found) > 0)
    .sort((a, b) => score(b) - score(a));
}
