import { dataSetsAmong } from '../../formats/data-set.ts';
import { familyOf } from '../../formats/input-formats.ts';
import { registry } from '../../nodes/registry.ts';
import { filesIn } from '../../runtime/documents/files.ts';
import { type Graph, type GraphNode, nodeIn, nodeOf, type Position } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { editAt, innermost, nodeAt } from '../../runtime/graph/groups/inside.ts';
import { titleOf } from '../../runtime/node.ts';
import type { FileRef } from '../../runtime/params.ts';
import { adopted } from '../edits/adopting.ts';
import { settle } from '../edits/layout.ts';
import { addNode, filesParamOf, remove, withParam } from '../edits/nodes.ts';
import { chooseFiles, keepInputs } from '../keeping/inputs.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { dismiss, notify } from '../widgets/notices.ts';
import { examplesUsing } from './examples.ts';
import { editData } from './remedying.ts';

/** Puts files into a node that reads them, which may lie inside groups, after any other edit. */
async function setFiles(id: string, refs: readonly FileRef[], first = (graph: Graph) => graph): Promise<void> {
  const node = nodeAt(editor.document, id);
  const name = filesParamOf(registry, node);
  if (!node || !name || refs.length === 0) return;
  const old = filesIn(registry.get(node.type) ?? { params: {} }, node.params).at(0);
  const isOnly = readersIn(first(editor.document)).length === 1;
  const examples = old && isOnly ? await examplesUsing(old) : [];
  const edit = (graph: Graph): Graph => {
    const set = withParam(first(graph), registry, id, name, refs);
    return old && isOnly && old.hash !== refs[0].hash ? adopted(set, registry, old, refs[0], examples) : set;
  };
  await editData(id, edit, refs[0].name);
}

/** The nodes that read files, in groups too. */
export const readersIn = (graph: Graph): GraphNode[] =>
  flatten(graph).nodes.filter((node) => filesParamOf(registry, node));

/** Runs again if any of the files is one that the graph names and lacked. Returns whether one was. */
function supply(refs: readonly FileRef[]): boolean {
  if (!editor.missingFiles.some(({ hash }) => refs.some((ref) => ref.hash === hash))) return false;
  dismiss('refusal');
  void executor.run();
  return true;
}

/** Other data is never taken for a missing file unless the user says so. */
function refuse(wanted: FileRef, refs: readonly FileRef[]): void {
  const askers = editor.expansion.shown.nodes.filter(({ id }) => executor.state(id).missingFile?.hash === wanted.hash);
  const text = `"${refs[0].name}" is not the "${wanted.name}" that this graph was made with: its SHA-256 begins ${refs[0].hash.slice(0, 12)}, not ${wanted.hash.slice(0, 12)}.`;
  const run = async () => {
    for (const { id } of askers) await setFiles(id, refs);
  };
  notify({ text, tone: 'error', lasting: true, action: { label: 'Use it instead', run } }, 'refusal');
}

export async function locateFile(wanted: FileRef): Promise<void> {
  const refs = await keepInputs(await chooseFiles());
  if (refs.length > 0 && !supply(refs)) refuse(wanted, refs);
}

/** The node that reads the files of one on the canvas: itself, or for a group one inside it. */
export function readerAt(id: string | undefined): string | undefined {
  const name = filesParamOf(editor.types, nodeIn(editor.graph, id));
  return name && nodeOf(innermost(editor.document, 'params', editor.flatId(`${id}.${name}`)));
}

/** Gives files to a reader, as the executor names it. */
export async function useFiles(id: string, files: readonly File[]): Promise<void> {
  const refs = await keepInputs(files);
  const wanted = executor.state(id).missingFile;
  if (refs.length === 0) return;
  if (!wanted) await setFiles(id, refs);
  if (!supply(refs) && wanted) refuse(wanted, refs);
}

/** Makes a Load node for each data set: the slices of a scan share one, as do a header and its samples. */
export async function loadFiles(files: readonly File[], at: Position): Promise<void> {
  const refs = await keepInputs(files);
  const load = [...registry.values()].find((type) => filesParamOf(registry, type));
  const name = filesParamOf(registry, load);
  if (!load || !name || supply(refs)) return;
  const namesake = editor.missingFiles.find((wanted) => refs.some((ref) => ref.name === wanted.name));
  if (namesake) return refuse(namesake, refs);

  const sets = dataSetsAmong(refs.map((ref) => ref.name)).map((names) =>
    refs.filter((ref) => names.includes(ref.name)),
  );
  const isScan = (set: readonly FileRef[]) => set.length > 2;
  // A scanner's log comes along when all in its folder is dropped.
  const groups = sets.filter((set) => isScan(set) || familyOf(set[0].name) || !sets.some(isScan));
  const readers = readersIn(editor.document);
  let { graph } = editor;
  const ids = groups.flatMap((group) => {
    const added = settle(addNode(graph, load, at, { [name]: group }), registry);
    graph = added.graph;
    return added.ids;
  });
  editor.add({ graph, ids });

  if (readers.length !== 1 || groups.length !== 1) return;
  const added = editor.flatId(ids[0]);
  const withoutAdded = (whole: Graph) => editAt(whole, added, (level, id) => remove(level, new Set([id])));
  const run = () => setFiles(readers[0].id, groups[0], withoutAdded);
  const text = `"${refs[0].name}" is in a new node. It could take the place of the data in ${titleOf(registry, readers[0])}.`;
  notify({ text, action: { label: 'Use it there', run } }, 'refusal');
}
