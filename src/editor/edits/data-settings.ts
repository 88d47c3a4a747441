// The settings that describe a data file, and not the part that is to be made of it.

import { feedOf, type Graph, nodeIn, nodeOf, paramSocket, splitSocket } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { nodeAt } from '../../runtime/graph/groups/inside.ts';
import { type NodeType, own, type Registry } from '../../runtime/node.ts';
import { type Param, sameValue } from '../../runtime/params.ts';
import { paramsInUse, withParam } from './nodes.ts';
import type { Remedy } from './remedies.ts';

/** A grey level, a label or a crop: an optional number in the scan's own values or voxels, which have no unit. */
const isOfScan = (type: NodeType, declared: Param): boolean =>
  declared.kind === 'number' &&
  declared.unset !== undefined &&
  declared.unit === undefined &&
  (type.category === 'Surface' || declared.min < 0);

/** A reader, and the nodes that take its data as a scan, directly or after it has been prepared. */
function takersOf(flat: Graph, registry: Registry, reader: string): Set<string> {
  const typeOf = (id: string) => registry.get(nodeIn(flat, id)?.type ?? '');
  const takers = new Set([reader]);
  for (const id of takers) {
    if (id !== reader && typeOf(id)?.category !== 'Surface') continue;
    for (const { to } of flat.links.filter(({ from }) => nodeOf(from) === id)) {
      const [next, port] = splitSocket(to);
      if (own(typeOf(next)?.inputs ?? {}, port)?.kinds.includes('grid')) takers.add(next);
    }
  }
  return takers;
}

/** The graph with all that was set for a reader's data back at its default, and the labels of those settings. */
export function withoutDataSettings(
  graph: Graph,
  registry: Registry,
  reader: string,
): { graph: Graph; labels: string[] } {
  const flat = flatten(graph);
  const settings = [...takersOf(flat, registry, reader)].flatMap((id) => {
    const node = nodeIn(flat, id);
    const type = registry.get(node?.type ?? '');
    if (!node || !type) return [];
    return Object.entries(type.params).flatMap(([name, declared]) => {
      const isOfData = id === reader ? declared.kind !== 'files' : isOfScan(type, declared);
      const isLinked = feedOf(flat, paramSocket(id, name)) !== undefined;
      const isSet = !sameValue(own(node.params, name) ?? declared.default, declared.default);
      return isOfData && (isSet || isLinked || own(node.vary ?? {}, name)) ? { id, name, declared } : [];
    });
  });
  return {
    graph: settings.reduce(
      (result, { id, name, declared }) => withParam(result, registry, id, name, declared.default),
      graph,
    ),
    labels: [...new Set(settings.map(({ declared }) => declared.label))],
  };
}

/** Asks for the settings that a reader's refusal names as its remedy, such as the shape of a raw volume. */
export function questionIn(graph: Graph, registry: Registry, reader: string, refusal: string): Remedy | undefined {
  const node = nodeAt(graph, reader);
  const named = (node ? paramsInUse(registry, node) : []).filter(([name, { label }]) =>
    refusal.includes(`${label} (${name})`),
  );
  const ask = Object.fromEntries(named.map(([name]) => [name, []]));
  return named.length > 0 ? { node: reader, label: '', warning: refusal, set: {}, ask } : undefined;
}
