import { InputError } from '../../kernels/support/errors.ts';
import {
  type Comparison,
  downstreamOf,
  freshId,
  type Graph,
  type Link,
  nodeOf,
  splitSocket,
  mapNode,
  nodeIn,
  upstreamOf,
  varying,
  withParams,
} from '../../runtime/graph/graph.ts';
import { typesOf } from '../../runtime/graph/groups/types.ts';
import { type List, listsOf, MOST_VALUES, rangeFromText } from '../../runtime/graph/lists.ts';
import { own, paramsOf, type Registry, titleOf } from '../../runtime/node.ts';
import { type Param, paramFromText, paramProblem, type ParamValue, sameValue } from '../../runtime/params.ts';
import { remove, withoutAlternatives } from './nodes.ts';

const MOST_BRANCHES = 12;

/** A comma between digits parts values only where it does so throughout, as in "32,64,128". */
function checkCommas(text: string): void {
  const words = text.split(/,?\s+|;/).filter(Boolean);
  const unclear = words.find((word) => /^-?\d+(,\d+)+,?$/.test(word));
  if (unclear === undefined || (words.length === 1 && isListText(text))) return;
  throw new InputError(
    `"${unclear}" could be one number or several. Write decimals with a point, as in 1.5, and put a space after each comma between values.`,
  );
}

/** Reads "32, 64, 128" or "0.3 to 0.7 in 9 steps" for a number, or a value a line for text, which may hold commas. */
export function valuesFromText(declared: Param, text: string): ParamValue[] {
  if (declared.kind === 'number') checkCommas(text);
  const words = text.split(declared.kind === 'number' ? /[\s,;]+/ : /\n/).map((word) => word.trim());
  return rangeFromText(declared, text) ?? words.filter(Boolean).map((word) => paramFromText(declared, word));
}

/** Whether what was typed in a number's own field is a list. "0,5", "1,000" and "1 000" may each mean one number. */
export function isListText(text: string): boolean {
  return /\sto\s|,\s|;/.test(text.trim()) || (/,.*,/.test(text) && !/^\s*\d{1,3}(,\d{3})+(\.\d*)?\s*$/.test(text));
}

/** A list of numbers as it would be typed. */
export function listText(declared: Param, values: readonly ParamValue[]): string {
  const words = values.map((value) => JSON.stringify(value));
  const range = `${words[0]} to ${words.at(-1)} in ${values.length} steps`;
  return values.length > 4 && sameValue(rangeFromText(declared, range), values) ? range : words.join(', ');
}

/** Gives a parameter a list of values. Its own stays on show if it is among them. One value alone ends a comparison. */
export function withList(
  graph: Graph,
  registry: Registry,
  id: string,
  name: string,
  given: readonly ParamValue[],
): Graph {
  const [node, types] = [nodeIn(graph, id), typesOf(graph, registry)];
  const declared = own(types.get(node?.type ?? '')?.params ?? {}, name);
  if (!node || !declared) throw new InputError(`The graph has no parameter ${id}.${name}.`);
  if (given.length === 0 || given.length > MOST_VALUES) {
    throw new InputError(`Give from 1 to ${MOST_VALUES} values, not ${given.length}.`);
  }
  const problem = given.map((value) => paramProblem(name, declared, value)).find(Boolean);
  if (problem) throw new InputError(problem);
  const values = [...new Map(given.map((value) => [JSON.stringify(value), value])).values()];
  const current = paramsOf(types, node)[name];
  const shown = values.some((value) => sameValue(value, current)) ? current : values[0];
  const set = withParams(withoutAlternatives(graph, types, id, name), id, { [name]: shown });
  return values.length > 1 ? mapNode(set, id, (other) => varying(other, { ...other.vary, [name]: values })) : set;
}

/** A list's parameter in words, with its node where the label alone could be another's. */
export function listLabel(graph: Graph, lists: readonly List[], list: List): string {
  const [{ label }, node] = [list.declared, nodeIn(graph, list.node)];
  const namesakes = lists.filter((other) => other.declared.label === label);
  if (node && list.declared.kind === 'number' && list.declared.role === 'value' && node.title) return node.title;
  return namesakes.length > 1 ? `${label} of ${node?.title ?? list.node}` : label;
}

/** The labels of the lists that an edit has ended on nodes that are still there. */
export function endedLists(before: Graph, after: Graph, registry: Registry): string[] {
  const lists = listsOf(before, registry);
  const hasEnded = ({ node, name }: List) => {
    const now = nodeIn(after, node);
    return now && !own(now.vary ?? {}, name);
  };
  return lists.filter(hasEnded).map((list) => listLabel(before, lists, list));
}

function checkCount(branches: number): void {
  if (branches < 2 || branches > MOST_BRANCHES) {
    throw new InputError(`A comparison takes from 2 to ${MOST_BRANCHES} different branches, not ${branches}.`);
  }
}

function withComparison(graph: Graph, title: string, branches: Comparison['branches']): Graph {
  const comparison = { id: freshId('comparison', graph.comparisons), title, branches };
  return { ...graph, comparisons: [...graph.comparisons, comparison] };
}

/** Compares pipelines that are wired already. Each of the nodes that feeds none of the others ends a branch. */
export function compareNodes(graph: Graph, registry: Registry, ids: ReadonlySet<string>): Graph {
  const chosen = graph.nodes.filter(({ id }) => ids.has(id));
  const ends = chosen.filter((node) => !chosen.some(({ id }) => id !== node.id && upstreamOf(graph, id).has(node.id)));
  if (ends.length < 2) {
    throw new InputError('These nodes lie on one pipeline. Select the last node of each pipeline to compare.');
  }
  checkCount(ends.length);
  const titles = ends.map((node) => titleOf(registry, node));
  const distinct = new Set(titles).size === titles.length;
  const branches = ends.map(({ id }, index) => ({ label: distinct ? titles[index] : id, node: id }));
  return withComparison(graph, 'Pipelines', branches);
}

/** Replaces a comparison, or with none given ends it. Its nodes stay. */
export function replaceComparison(graph: Graph, id: string, next?: Comparison): Graph {
  return { ...graph, comparisons: graph.comparisons.flatMap((other) => (other.id === id ? (next ?? []) : other)) };
}

/**
 * Ends a comparison, and removes the nodes that served only its other branches. What came after those moves over to the
 * kept branch, unless that has such a node of its own.
 */
export function keepBranch(graph: Graph, comparison: Comparison, branch: string): Graph {
  const outermost = (id: string) => id.split('/')[0];
  const typeOf = (id: string) => nodeIn(graph, id)?.type;
  const [needed, after] = [upstreamOf, downstreamOf].map((reach) => reach(graph, outermost(branch)));
  const others = comparison.branches.flatMap(({ node }) => [...upstreamOf(graph, outermost(node))]);
  const spare = others.filter((id) => !needed.has(id));
  const afterTypes = new Set([...after].slice(1).map(typeOf));
  const doubled = spare.flatMap((id) => [...downstreamOf(graph, id)]).filter((id) => afterTypes.has(typeOf(id)));
  const gone = new Set([...spare, ...doubled].filter((id) => !needed.has(id)));
  const moved = ({ from, to }: Link): Link | undefined => {
    const [[id, port], later] = [splitSocket(from), downstreamOf(graph, nodeOf(to))];
    const isTwin = (other: string) =>
      typeOf(other) === typeOf(id) && !gone.has(other) && !later.has(other) && !upstreamOf(graph, id).has(other);
    const twin = [...needed, ...after].find(isTwin);
    return twin === undefined ? undefined : { from: `${twin}.${port}`, to };
  };
  const leaving = () => graph.links.filter(({ from, to }) => gone.has(nodeOf(from)) && !gone.has(nodeOf(to)));
  // A node that is still needed, and has no like in the kept branch, stays.
  for (const link of leaving().filter((one) => !moved(one)))
    for (const id of upstreamOf(graph, nodeOf(link.from))) gone.delete(id);
  const rest = remove(replaceComparison(graph, comparison.id), gone);
  return { ...rest, links: [...rest.links, ...leaving().flatMap((link) => moved(link) ?? [])] };
}
