import { dataSetsAmong } from '../../formats/data-set.ts';
import { familyOf } from '../../formats/input-formats.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { listed } from '../../kernels/support/text.ts';
import { registry } from '../../nodes/registry.ts';
import { filesIn } from '../../runtime/documents/files.ts';
import { EMPTY_GRAPH, type Graph, type GraphNode, nodeIn, nodeOf, type Position } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import { innermost, nodeAt } from '../../runtime/graph/groups/inside.ts';
import type { FileRef } from '../../runtime/params.ts';
import { adopted, dataName } from '../edits/adopting.ts';
import { questionIn, withoutDataSettings } from '../edits/data-settings.ts';
import { settle } from '../edits/layout.ts';
import { addNode, filesParamOf, withParam } from '../edits/nodes.ts';
import { chooseFiles, holdInputs } from '../keeping/inputs.ts';
import { secureFiles } from '../keeping/library.ts';
import { editor } from '../state/editor.ts';
import { executor, tryOut } from '../state/engine.ts';
import { dismiss, type Notice, notify } from '../widgets/notices.ts';
import { examplesUsing } from './examples.ts';
import { withData } from './remedying.ts';

/** The nodes that read files, in groups too. */
export const readersIn = (graph: Graph): GraphNode[] =>
  flatten(graph).nodes.filter((node) => filesParamOf(registry, node));

/**
 * Puts files into a node that reads them, which may lie inside groups, as one step. Nothing changes unless they can be
 * read and the user goes through with it. `otherwise` is offered afterwards.
 */
async function setFiles(id: string, refs: readonly FileRef[], otherwise?: Notice['action']): Promise<void> {
  const [node, { history }] = [nodeAt(editor.document, id), editor];
  const name = filesParamOf(registry, node);
  if (!node || !name || refs.length === 0) return;
  const old = filesIn(registry.get(node.type) ?? { params: {} }, node.params);
  const isOther = old.length > 0 && !old.every(({ hash }, i) => hash === refs.at(i)?.hash);
  const isAdopted = isOther && readersIn(editor.document).length === 1;
  const examples = isAdopted ? await examplesUsing(old[0]) : [];
  const cleared = (graph: Graph) => (isOther ? withoutDataSettings(graph, registry, id) : { graph, labels: [] });
  const edit = (graph: Graph): Graph => {
    const set = withParam(cleared(graph).graph, registry, id, name, refs);
    return isAdopted ? adopted(set, registry, old, refs, examples) : set;
  };
  const graph = await withData(id, edit, dataName(refs));
  if (!graph || editor.history !== history) return;
  const { labels } = cleared(editor.document);
  editor.editDocument(graph);
  const unkept = labels.length > 0 ? ` Reset for the new data: ${listed(labels, 'and')}.` : '';
  if (isOther && (unkept || otherwise))
    notify(
      { text: `"${dataName(refs)}" takes the place of "${dataName(old)}".${unkept}`, action: otherwise },
      'refusal',
    );
  await secureFiles(refs, true);
}

/** Runs again if any of the files is one that the graph names and lacked. Returns whether one was. */
async function supply(refs: readonly FileRef[]): Promise<boolean> {
  if (!editor.missingFiles.some(({ hash }) => refs.some((ref) => ref.hash === hash))) return false;
  await secureFiles(refs, true);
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
  const refs = await holdInputs(await chooseFiles());
  if (refs.length > 0 && !(await supply(refs))) refuse(wanted, refs);
}

/** The node that reads the files of one on the canvas: itself, or for a group one inside it. */
export function readerAt(id: string | undefined): string | undefined {
  const name = filesParamOf(editor.types, nodeIn(editor.graph, id));
  return name && nodeOf(innermost(editor.document, 'params', editor.flatId(`${id}.${name}`)));
}

/** Gives files to a reader, as the executor names it. */
export async function useFiles(id: string, files: readonly File[]): Promise<void> {
  const refs = await holdInputs(files);
  const wanted = executor.state(id).missingFile;
  if (refs.length === 0) return;
  if (!wanted) await setFiles(id, refs);
  if (!(await supply(refs)) && wanted) refuse(wanted, refs);
}

/** The slices of a scan are one data set, as are a header and its samples. */
export function dataSetsOf(refs: readonly FileRef[]): FileRef[][] {
  const pathOf = ({ name, path }: FileRef) => path ?? name;
  const sets = dataSetsAmong(refs.map(pathOf)).map((paths) => refs.filter((ref) => paths.includes(pathOf(ref))));
  const isScan = (set: readonly FileRef[]) => set.length > 2;
  // A scanner's log comes along when all in its folder is dropped.
  return sets.filter((set) => isScan(set) || familyOf(set[0].name) || !sets.some(isScan));
}

/** Makes a Load node for each data set that can be read, or could be with the right settings. Refuses the others. */
async function addReaders(sets: readonly FileRef[][], at: Position): Promise<void> {
  const load = [...registry.values()].find((type) => filesParamOf(registry, type));
  const [name, { history }] = [filesParamOf(registry, load), editor];
  if (!load || !name) return;
  const [readable, refusals]: [FileRef[][], string[]] = [[], []];
  for (const set of sets) {
    const { graph, ids } = addNode(EMPTY_GRAPH, load, at, { [name]: set });
    const { error } = (await tryOut(graph, ids, `Reading ${dataName(set)}…`))(ids[0]);
    if (error === undefined || questionIn(graph, registry, ids[0], error)) readable.push(set);
    else refusals.push(error);
  }
  if (editor.history !== history) return;
  let { graph } = editor;
  const ids = readable.flatMap((set) => {
    const added = settle(addNode(graph, load, at, { [name]: set }), registry);
    graph = added.graph;
    return added.ids;
  });
  if (ids.length > 0) editor.add({ graph, ids });
  if (ids.length > 0 && flatten(graph).nodes.some((node) => registry.get(node.type)?.file))
    notify({
      text: `A new ${load.title} feeds nothing yet. Until you link it, Download gives the same part as before.`,
    });
  await secureFiles(readable.flat(), true);
  if (refusals.length > 0) throw new InputError(refusals.slice(0, 3).join(' '));
}

/** Takes files that were not aimed at a node. One data set goes to a pipeline's only reader, and others to new ones. */
export async function loadFiles(files: readonly File[], at: Position): Promise<void> {
  const refs = await holdInputs(files);
  if (await supply(refs)) return;
  const namesake = editor.missingFiles.find((wanted) => refs.some((ref) => ref.name === wanted.name));
  if (namesake) return refuse(namesake, refs);
  const [sets, before, readers] = [dataSetsOf(refs), editor.document, readersIn(editor.document)];
  const isFeeding = flatten(before).links.some(({ from }) => nodeOf(from) === readers.at(0)?.id);
  if (sets.length !== 1 || readers.length !== 1 || !isFeeding) return addReaders(sets, at);
  const run = () => {
    editor.editDocument(before);
    return addReaders(sets, at);
  };
  await setFiles(readers[0].id, sets[0], { label: 'Keep both', run });
}
