import { registry } from '../../nodes/registry.ts';
import { nodeIn } from '../../runtime/graph/graph.ts';
import { unfold } from '../../runtime/graph/groups/flatten.ts';
import { nodeAt, withGroup } from '../../runtime/graph/groups/inside.ts';
import { restructured } from '../../runtime/graph/groups/restructure.ts';
import { groupOf } from '../../runtime/graph/groups/types.ts';
import { fold } from '../edits/grouping.ts';
import { tidy, withRoomFor } from '../edits/layout.ts';
import { editor } from '../state/editor.ts';
import { room } from '../state/room.ts';
import { GroupDialog } from './group-dialog.ts';

/** The group node that is selected, if one alone is. */
export function selectedGroup(): string | undefined {
  const [node, ...others] = editor.selectedNodes;
  return others.length === 0 && groupOf(editor.graph, node) ? node.id : undefined;
}

/** Folds the selection, once the user has named it and chosen what it shows. */
export function groupSelection(): void {
  const { document, path, selection } = editor;
  const draft = (title: string) => {
    let id = '';
    const graph = restructured(document, path, (level) => {
      const grown = fold(level, registry, selection, title);
      [id] = grown.ids;
      const group = groupOf(grown.graph, nodeIn(grown.graph, id));
      const { nodes, notes } = tidy({ ...grown.graph, ...group }, registry, room());
      return withRoomFor(
        level,
        { ...grown, graph: group ? withGroup(grown.graph, { ...group, nodes, notes }) : grown.graph },
        registry,
        room(),
      );
    });
    return { graph, id: editor.flatId(id) };
  };
  new GroupDialog('Make a group', '', draft).show();
}

/** Names a group node's group, and chooses its ports and parameters. The node is given as the executor names it. */
export function editGroup(id: string): void {
  const { document } = editor;
  const group = groupOf(document, nodeAt(document, id));
  if (group)
    new GroupDialog('Edit the group', group.title, (title) => ({
      graph: withGroup(document, { ...group, title }),
      id,
    })).show();
}

export function ungroup(id: string): void {
  let ids: string[] = [];
  const graph = restructured(editor.document, editor.path, (level) => {
    const unfolded = unfold(level, id);
    ids = [...unfolded.ids.values()];
    return withRoomFor(level, { graph: unfolded.graph, ids }, registry, room());
  });
  editor.editDocument(graph);
  editor.select(ids);
}
