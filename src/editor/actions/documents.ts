// Graphs in and out: files, bundles, links and examples.

import { InputError, messageOf } from '../../kernels/support/errors.ts';
import { registry } from '../../nodes/registry.ts';
import { graphFromFragment, openDocument, packBundle } from '../../runtime/documents/bundle.ts';
import { filesOf, MissingFileError } from '../../runtime/documents/files.ts';
import { serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { isPiledUp, tidy } from '../edits/layout.ts';
import { bytesOf, inputFiles } from '../keeping/inputs.ts';
import { saveFile } from '../keeping/library.ts';
import { openAsWorkspace } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { room } from '../state/room.ts';
import { download } from '../widgets/download.ts';
import { exampleGraph } from './examples.ts';

export const isDocument = ({ name }: File): boolean => /\.(json|porosheet|svg)$/i.test(name);

function openGraph(graph: Graph, arrange = isPiledUp(graph)): Promise<void> {
  return openAsWorkspace(arrange ? tidy(graph, registry, room()) : graph);
}

/** Opens a graph file, a bundle or a figure. The open work is left alone unless all of it can be read. */
export async function openBytes(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  const { graph, files } = await openDocument(bytes, registry).catch((error: unknown) => {
    throw new InputError(`${name} was not opened. ${messageOf(error)}`);
  });
  for (const [hash, data] of files) await saveFile(hash, new Blob([data]));
  await openGraph(graph);
}

export async function openFile(file: File): Promise<void> {
  await openBytes(file.name, await bytesOf(file));
}

/** Opens the graph in the page's address, if it has one. It then leaves the address, so that a reload keeps edits. */
export async function openLink(): Promise<boolean> {
  const { hash, pathname, search } = location;
  history.replaceState(null, '', pathname + search);
  const graph = graphFromFragment(hash, registry);
  if (graph) await openGraph(graph);
  return graph !== undefined;
}

/** Opens an example, laid out to suit the canvas. */
export async function openExample(file: string): Promise<void> {
  await openGraph(await exampleGraph(file), true);
}

function fileNameFor({ title }: Graph, extension: string): string {
  const words = title
    .toLowerCase()
    .replaceAll(/['’]/g, '')
    .match(/[\p{L}\p{N}]+/gu);
  return `${words?.join('-').slice(0, 60) ?? 'graph'}.${extension}`;
}

export function saveGraph(): void {
  const graph = editor.document;
  download(fileNameFor(graph, 'json'), new Blob([serializeGraph(graph)], { type: 'application/json' }));
}

export async function saveBundle(): Promise<void> {
  const graph = editor.document;
  const files = filesOf(graph, registry).map(async (file) => {
    const bytes = await inputFiles(file);
    if (!bytes) throw new MissingFileError(file, 'A bundle carries its data, so drop that file here first.');
    return { file, bytes };
  });
  const bundle = packBundle(graph, await Promise.all(files));
  download(fileNameFor(graph, 'porosheet'), new Blob([bundle]));
}
