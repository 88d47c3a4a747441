import { dataSetsAmong, familyOf } from '../../formats/data-set.ts';
import { registry } from '../../nodes/registry.ts';
import { type GraphNode, type Position, withParams } from '../../runtime/graph.ts';
import type { FileRef } from '../../runtime/params.ts';
import { editor } from '../editor.ts';
import { settle } from '../edits/layout.ts';
import { addNode, nodeIn, remove, titleOf } from '../edits/nodes.ts';
import { executor } from '../engine.ts';
import { chooseFiles, keepInputs } from '../keeping/inputs.ts';
import { dismiss, notify } from '../notices.ts';

/** The name of the parameter that holds a node's files, if it has one. */
export function filesParamOf(node: Pick<GraphNode, 'type'> | undefined): string | undefined {
  return Object.entries(registry.get(node?.type ?? '')?.params ?? {}).find(([, { kind }]) => kind === 'files')?.[0];
}

function setFiles(id: string, refs: readonly FileRef[], graph = editor.graph): void {
  const name = filesParamOf(nodeIn(graph, id));
  if (name && refs.length > 0) editor.edit(withParams(graph, id, { [name]: refs }));
}

/** Runs again if any of the files is one that the graph names and lacked. Returns whether one was. */
function supply(refs: readonly FileRef[]): boolean {
  if (!editor.missingFiles.some(({ hash }) => refs.some((ref) => ref.hash === hash))) return false;
  dismiss('refusal');
  void executor.run();
  return true;
}

/** Other data is never taken for a missing file unless the user says so. */
function refuse(wanted: FileRef, refs: readonly FileRef[]): void {
  const askers = editor.graph.nodes.filter(({ id }) => executor.state(id).missingFile?.hash === wanted.hash);
  const text = `"${refs[0].name}" is not the "${wanted.name}" that this graph was made with: its SHA-256 begins ${refs[0].hash.slice(0, 12)}, not ${wanted.hash.slice(0, 12)}.`;
  const run = () => askers.forEach(({ id }) => setFiles(id, refs));
  notify({ text, tone: 'error', lasting: true, action: { label: 'Use it instead', run } }, 'refusal');
}

export async function locateFile(wanted: FileRef): Promise<void> {
  const refs = await keepInputs(await chooseFiles());
  if (refs.length > 0 && !supply(refs)) refuse(wanted, refs);
}

/** Puts files into a node that reads them. */
export async function useFiles(id: string, files: readonly File[]): Promise<void> {
  const refs = await keepInputs(files);
  const wanted = executor.state(id).missingFile;
  if (refs.length === 0) return;
  if (!wanted) setFiles(id, refs);
  if (!supply(refs) && wanted) refuse(wanted, refs);
}

/** Makes a Load node for each data set: the slices of a scan share one, as do a header and its samples. */
export async function loadFiles(files: readonly File[], at: Position): Promise<void> {
  const refs = await keepInputs(files);
  const load = registry.get('load');
  const name = filesParamOf(load);
  if (!load || !name || supply(refs)) return;
  const namesake = editor.missingFiles.find((wanted) => refs.some((ref) => ref.name === wanted.name));
  if (namesake) return refuse(namesake, refs);

  const sets = dataSetsAmong(refs.map((ref) => ref.name)).map((names) =>
    refs.filter((ref) => names.includes(ref.name)),
  );
  const isScan = (set: readonly FileRef[]) => set.length > 2;
  // A scanner's log comes along when all in its folder is dropped.
  const groups = sets.filter((set) => isScan(set) || familyOf(set[0].name) || !sets.some(isScan));
  const readers = editor.graph.nodes.filter(filesParamOf);
  let { graph } = editor;
  const ids = groups.flatMap((group) => {
    const added = settle(addNode(graph, load, at, { [name]: group }), registry);
    graph = added.graph;
    return added.ids;
  });
  editor.add({ graph, ids });

  if (readers.length !== 1 || groups.length !== 1) return;
  const run = () => setFiles(readers[0].id, groups[0], remove(editor.graph, new Set(ids)));
  const text = `"${refs[0].name}" is in a new node. It could take the place of the data in ${titleOf(registry, readers[0])}.`;
  notify({ text, action: { label: 'Use it there', run } }, 'refusal');
}
