// Graph files, bundles and links, as the command line opens and saves them.

import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../kernels/support/errors.ts';
import { graphFromFragment, openDocument, packBundle } from '../../runtime/documents/bundle.ts';
import { filesOf, mapFiles, MissingFileError, namedFiles } from '../../runtime/documents/files.ts';
import { serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { flatten } from '../../runtime/graph/groups/flatten.ts';
import type { Registry } from '../../runtime/node.ts';
import type { FileRef } from '../../runtime/params.ts';
import { writeWhole } from './file-sink.ts';
import { type LocalFiles, readBytes } from './local-files.ts';
import { leadsToOtherServer } from './network-path.ts';
import { checkOutput, type Inputs } from './output-guard.ts';

export const EDITOR_FOLDER = fileURLToPath(new URL('./editor/', import.meta.url));

interface Library {
  readonly registry: Registry;
  readonly files: LocalFiles;
  readonly documents?: Set<string>;
}

export interface Opened {
  readonly graph: Graph;
  /** Where its data may be: beside it, in the working folder, or among the examples. */
  readonly folders: readonly string[];
}

/** Opens a graph file, a bundle, a figure or a link. */
export async function openGraph(source: string, { registry, files, documents }: Library): Promise<Opened> {
  const folders = ['.', `${EDITOR_FOLDER}examples`];
  const linked = graphFromFragment(source, registry);
  if (linked) return { graph: linked, folders };
  const bytes = await readBytes(source);
  const opened = await openDocument(bytes, registry).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  });
  documents?.add(resolve(source));
  for (const [hash, data] of opened.files) files.hold(hash, data);
  return { graph: opened.graph, folders: [dirname(source), ...folders] };
}

/** Finds one file of a graph, or says why not. */
export async function locateFile(file: FileRef, folders: readonly string[], files: LocalFiles): Promise<void> {
  const { path, ...byName } = file;
  if (process.platform !== 'win32' || !leadsToOtherServer(path ?? '', folders)) return files.locate(file, folders);
  await files.locate(byName, folders).catch((error: unknown) => {
    const remedy = `It names the network path ${path}, which is not followed. If you trust that place, choose it with --set NODE.file=PATH.`;
    throw error instanceof MissingFileError ? new MissingFileError(file, remedy) : error;
  });
}

/** Finds the data of every node that will run, or says which file is missing. */
export async function locateData({ graph, folders }: Opened, { registry, files }: Library): Promise<void> {
  const nodes = flatten(graph).nodes.filter(({ bypass }) => !bypass);
  for (const file of filesOf({ ...graph, nodes }, registry)) await locateFile(file, folders, files);
}

/** A graph's data, as what no output may replace. */
export function dataOf(graph: Graph, { registry, files }: Library): Inputs {
  const named = namedFiles(graph, registry);
  return { named, paths: named.flatMap((file) => files.pathOf(file) ?? []) };
}

/** A bundle of a graph and as much of its data as is known. */
export async function bundleOf(graph: Graph, { registry, files }: Library): Promise<Uint8Array> {
  const data = [];
  for (const file of filesOf(graph, registry)) {
    const bytes = await files.source(file);
    if (bytes) data.push({ file, bytes });
    else if (files.pathOf(file))
      throw new MissingFileError(
        file,
        `${files.pathOf(file)} has changed since it was read, so it cannot be bundled. Load it again.`,
      );
  }
  return packBundle(graph, data);
}

/** Saves a bundle if the name ends in .porosheet, and otherwise a graph file that knows the way to its data. */
export async function saveGraph(path: string, graph: Graph, library: Library): Promise<void> {
  await checkOutput(path, dataOf(graph, library));
  if (/\.porosheet$/i.test(path)) return writeWhole(path, await bundleOf(graph, library));
  const located = (file: FileRef): FileRef => {
    const way = relative(dirname(path), library.files.pathOf(file) ?? dirname(path)).replaceAll(sep, '/');
    return way === '' || way === file.name ? file : { ...file, path: way };
  };
  return writeWhole(path, serializeGraph(mapFiles(graph, library.registry, located)));
}
