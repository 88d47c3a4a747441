// Edits that bring along what they need: a node that converts, a file name that fits, or the user's answers.

import { InputError } from '../../kernels/support/errors.ts';
import { listed } from '../../kernels/support/text.ts';
import { registry } from '../../nodes/registry.ts';
import { serializeGraph } from '../../runtime/documents/graph-file.ts';
import {
  feedOf,
  filterEntries,
  type Graph,
  type Link,
  nodeIn,
  nodeOf,
  splitSocket,
  withParams,
} from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { editAt, innermost, levelAt, nodeAt, splitPath, withLevel } from '../../runtime/graph/groups/inside.ts';
import { withOffer } from '../../runtime/graph/offers.ts';
import { fileParamOf } from '../../runtime/node.ts';
import type { ParamValue } from '../../runtime/params.ts';
import { questionIn } from '../edits/data-settings.ts';
import { withRoomFor } from '../edits/layout.ts';
import { filesParamOf, type Grown, withParam } from '../edits/nodes.ts';
import {
  conversionFor,
  type KindOf,
  kindsIn,
  type Remedy,
  renamingFor,
  withoutIdleConverters,
} from '../edits/remedies.ts';
import { withSharedParam } from '../edits/sharing.ts';
import { withEditedLevel } from '../edits/uses.ts';
import { connect } from '../edits/wiring.ts';
import { editor } from '../state/editor.ts';
import { executor, tryOut } from '../state/engine.ts';
import { room } from '../state/room.ts';
import { attempt, notify } from '../widgets/notices.ts';
import { offerButtons } from '../widgets/offer-buttons.ts';
import { AskDialog } from './ask-dialog.ts';

const kindsNow = (graph: Graph): KindOf => kindsIn(graph, registry, (id) => executor.state(id));

/** A graph with room made for the nodes that it has gained over the open one. Also gives their ids. */
function arranged(graph: Graph): Grown {
  const known = new Set(editor.expansion.shown.nodes.map(({ id }) => id));
  const ids = flatten(graph)
    .nodes.map(({ id }) => id)
    .filter((id) => !known.has(id));
  const [path] = splitPath(ids[0] ?? '');
  const [before, level] = [levelAt(editor.document, path), levelAt(graph, path)];
  if (!before || !level || ids.length === 0) return { graph, ids };
  const grown = { graph: level, ids: ids.map((id) => splitPath(id)[1]) };
  return { graph: withLevel(graph, path, withRoomFor(before, grown, registry, room())), ids };
}

type Edit = (graph: Graph) => Graph;

/** An edit's result, with the user's answers to what these nodes, and any that it adds, ask. Nothing if they cancel. */
async function withAnswers(edit: Edit, askers: readonly string[], heading: string): Promise<Graph | undefined> {
  const { history } = editor;
  const { graph, ids } = arranged(edit(editor.document));
  // A converter that is there already may have been set for other data.
  const flat = flatten(graph);
  const fed = flat.links.filter(({ from }) => askers.includes(nodeOf(from))).map(({ to }) => nodeOf(to));
  const all = [
    ...new Set([...askers, ...ids, ...fed.filter((id) => registry.get(nodeIn(flat, id)?.type ?? '')?.converts)]),
  ];
  const stateOf = await tryOut(graph, all, 'Looking at the data…');
  if (editor.history !== history) return undefined;
  const questions = all.flatMap((node) => {
    const { report, offer: remedy, error } = stateOf(node);
    const mending = remedy ? [{ ...remedy, warning: error }] : [];
    return [...mending, ...(report?.offers ?? []), ...(report?.questions ?? [])]
      .filter(({ ask }) => ask)
      .map((offer) => ({ ...offer, node }));
  });
  // Made afresh, since the graph may have been edited meanwhile.
  const draft = arranged(edit(editor.document)).graph;
  return questions.length > 0 ? AskDialog.answers(heading, draft, questions) : draft;
}

/** Applies the remedy that came with a message. */
export async function applyRemedy(remedy: Remedy): Promise<void> {
  const apply: Edit = (graph) => withOffer(graph, remedy.node, remedy, registry);
  const applied = apply(editor.document);
  const source = feedOf(editor.expansion.shown, `${remedy.node}.${remedy.insert?.before}`);
  // Data that needs converting as soon as it is read has not been asked about.
  const isOfData = source !== undefined && filesParamOf(registry, nodeAt(applied, nodeOf(source)));
  const isDone = serializeGraph(applied) !== serializeGraph(editor.document) && !remedy.label.endsWith('…');
  if (isDone && !isOfData) return editor.editDocument(arranged(applied).graph);
  const answered = await (isOfData
    ? withAnswers(apply, [nodeOf(source)], remedy.label)
    : AskDialog.answers(remedy.label.replace('…', ''), applied, [remedy]));
  if (answered) editor.editDocument(answered);
}

/** The buttons that apply some remedies to the open graph. */
export function remedyButtons(remedies: readonly (Remedy | undefined)[]): unknown[] {
  return offerButtons(editor.document, remedies, (remedy) => attempt(() => applyRemedy(remedy)));
}

/**
 * The open graph with other data in a reader, with the nodes that this data needs after it, and without those that it
 * does not. Throws if the data cannot be read, and gives nothing if the user cancels.
 */
export async function withData(id: string, edit: Edit, name: string): Promise<Graph | undefined> {
  const { history } = editor;
  const stateOf = await tryOut(edit(editor.document), [id], `Reading ${name}…`);
  if (editor.history !== history) return undefined;
  const { status, error = '' } = stateOf(id);
  if (status === 'failed') {
    const draft = edit(editor.document);
    const question = questionIn(draft, registry, id, error);
    if (!question) throw new InputError(`${error} Nothing was changed.`);
    const answered = await AskDialog.answers(`About ${name}`, draft, [question]);
    const node = answered && nodeAt(answered, id);
    if (!node) return undefined;
    const answers = filterEntries(node.params, (param) => param in (question.ask ?? {}));
    return withData(id, (graph) => editAt(edit(graph), id, (level, last) => withParams(level, last, answers)), name);
  }
  const fitted: Edit = (before) => {
    let graph = edit(before);
    for (const [port, kind] of Object.entries(stateOf(id).report?.kinds ?? {})) {
      graph = editAt(graph, id, (level, last) => withoutIdleConverters(level, registry, `${last}.${port}`, kind));
    }
    for (const { to } of flatten(graph).links.filter(({ from }) => nodeOf(from) === id)) {
      const conversion = conversionFor(graph, registry, nodeOf(to), kindsIn(graph, registry, stateOf));
      if (conversion) graph = withOffer(graph, conversion.node, conversion, registry);
    }
    return graph;
  };
  return withAnswers(fitted, [id], `About ${name}`);
}

/** Sets a parameter of a node on the canvas. A file's new extension brings the node that makes such a file. */
export function setParam(id: string, name: string, value: ParamValue): void {
  const level = withParam(editor.graph, registry, id, name, value);
  const edited = withEditedLevel(editor.document, registry, editor.path, level);
  const [at, inner] = splitSocket(innermost(edited, 'params', `${editor.flatId(id)}.${name}`));
  const { graph, titles } = withSharedParam(editor.document, edited, registry, at, inner);
  const node = nodeAt(graph, at);
  const conversion =
    node && fileParamOf(registry, node) === inner && conversionFor(graph, registry, at, kindsNow(graph));
  editor.editDocument(conversion ? arranged(withOffer(graph, at, conversion, registry)).graph : graph);
  if (titles.length > 0) notify({ text: `Set on ${listed(titles, 'and')} too, since the part is the same.` });
}

/** Adds a link on the canvas. A file that could not hold what it is now given takes an extension that can. */
export function linked(level: Graph, link: Link): Graph {
  const connected = connect(level, registry, link);
  const [graph, id] = [withLevel(editor.document, editor.path, connected), nodeOf(link.to)];
  const renaming = renamingFor(graph, registry, editor.flatId(id), kindsNow(graph));
  return renaming ? withParams(connected, id, renaming) : connected;
}
