import { theDataSet } from '../../formats/data-set.ts';
import { naming } from '../../formats/readers/reader.ts';
import { isJsonData } from '../../formats/readers/surfaces/json.ts';
import { carriesGraph } from '../../runtime/documents/bundle.ts';
import type { Position } from '../../runtime/graph/graph.ts';
import { loadFiles, readerAt, useFiles } from '../actions/data-files.ts';
import { isDocument, openFile } from '../actions/documents.ts';
import { canvas } from '../canvas/canvas.ts';
import { bytesOf, keepInputs } from '../keeping/inputs.ts';
import { editor } from '../state/editor.ts';

const OPENING_BYTES = 2 ** 16;

/** Graphs and points share the extension .json, and saved figures and the slices of a scan share .png. */
async function isGraph(file: File): Promise<boolean> {
  if (/\.png$/i.test(file.name)) return carriesGraph(await bytesOf(file.slice(0, OPENING_BYTES)));
  return isDocument(file) && !(/\.json$/i.test(file.name) && isJsonData(await file.slice(0, OPENING_BYTES).text()));
}

async function dataSetIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const [reader, entries] = [folder.createReader(), new Map<string, FileSystemFileEntry>()];
  // A folder is listed a hundred entries at a time.
  for (
    let batch;
    (batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail))).length > 0;
  )
    for (const entry of batch) if (entry.isFile) entries.set(entry.name, entry as FileSystemFileEntry);
  const names = await naming(folder.name, () =>
    theDataSet([...entries.keys()], 'Drop the file or the slices that you want.'),
  );
  const files = names.map((name) => new Promise<File>((done, fail) => entries.get(name)?.file(done, fail)));
  return (await Promise.all(files)).map((file) => new File([file], `${folder.name}/${file.name}`));
}

/** The files of a drop, with each folder's data set in its place. Call it during the event. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const found = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? dataSetIn(entry as FileSystemDirectoryEntry) : (file ?? []);
  });
  return (await Promise.all(found)).flat();
}

/** Opens graphs and loads data. Data that comes along with a graph is what that graph will ask for. */
export async function openFiles(files: readonly File[], at: Position, onNode?: string): Promise<void> {
  const areGraphs = await Promise.all(files.map(isGraph));
  const [documents, data] = [files.filter((_, i) => areGraphs[i]), files.filter((_, i) => !areGraphs[i])];
  const reader = readerAt(onNode);
  if (documents.length > 0) {
    await keepInputs(data);
    for (const document of documents) await openFile(document);
  } else if (reader) await useFiles(reader, data);
  else if (data.length > 0) {
    await loadFiles(data, canvas.viewport.toGraph(at));
    canvas.reveal([...editor.selection]);
  }
}
