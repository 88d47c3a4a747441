// The types that the palette offers: the built-in nodes, the graph's own groups, and those that come with the editor.

import { registry } from '../../nodes/registry.ts';
import { THICKEN } from '../../nodes/thicken-group.ts';
import type { Position } from '../../runtime/graph/graph.ts';
import { nodeAt } from '../../runtime/graph/groups/inside.ts';
import { groupsUsedBy } from '../../runtime/graph/groups/prune.ts';
import { groupOf, groupType, typesOf } from '../../runtime/graph/groups/types.ts';
import { type NodeType, type Registry, registryOf } from '../../runtime/node.ts';
import { sameValue } from '../../runtime/params.ts';
import { addGroup } from '../edits/copying.ts';
import { addNode, type Grown } from '../edits/nodes.ts';
import { searchTypes } from '../edits/search.ts';
import { editor } from '../state/editor.ts';
import { Palette } from '../widgets/palette.ts';

/** A group that comes with the editor goes by a name that no group of a graph can have. */
const SHIPPED = new Map([THICKEN].map((group) => [`shipped:${group.id}`, group]));

export function addableTypes(): Registry {
  const { document, path, types } = editor;
  const open = path.map((_, i) => groupOf(document, nodeAt(document, path.slice(0, i + 1).join('/'))));
  const wouldNest = (type: NodeType) => groupsUsedBy(document, [type]).some((group) => open.includes(group));
  const shipped = [...SHIPPED].flatMap(([type, group]) => {
    const declared = typesOf({ groups: [group] }, registry).get(groupType(group.id));
    const isThere = document.groups?.some(
      ({ title, params }) => title === group.title && sameValue(params, group.params),
    );
    return declared && !isThere ? { ...declared, type } : [];
  });
  return registryOf([...shipped, ...[...types.values()].filter((type) => !wouldNest(type))]);
}

export function addType(type: NodeType, position: Position): Grown {
  const group = SHIPPED.get(type.type) ?? groupOf(editor.graph, type);
  return group ? addGroup(editor.graph, registry, group, position) : addNode(editor.graph, type, position);
}

export function offerTypes(
  heading: string,
  types: readonly NodeType[],
  at: Position,
  add: (type: NodeType) => void,
): void {
  const entryOf = (type: NodeType) => ({
    title: type.title,
    detail: type.category,
    help: type.help,
    choose: () => add(type),
  });
  new Palette(heading, (query) => searchTypes(types, query).map(entryOf), at).show();
}
