// The files that a command writes: checked before the work, and written after it.

import type { Print } from '../../kernels/printing/check.ts';
import { InputError } from '../../kernels/support/errors.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import { checkedIn } from '../../nodes/output/print-check.ts';
import type { Executor } from '../../runtime/executor/executor.ts';
import type { FileSink } from '../../runtime/executor/task.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { dataOf, saveGraph } from '../files/documents.ts';
import { openFileSink } from '../files/file-sink.ts';
import { checkOutput } from '../files/output-guard.ts';
import { withBars } from '../terminal/progress-bars.ts';
import type { Host } from './host.ts';

/** Keeps this command's outputs from replacing the data that a graph names. */
export function protectData(host: Host, graph: Graph): void {
  for (const file of dataOf(graph, host).named) host.named.set(file.hash + file.name, file);
}

function checkAgainst({ files, documents, named }: Host, path: string, outputs: readonly string[]): Promise<void> {
  return checkOutput(path, { paths: [...files.paths, ...documents], named: named.values() }, outputs);
}

/** Call it once for each output, before the work. Refuses one that cannot be written, or would replace an input or an earlier one. */
export async function checkOutputPath(host: Host, path: string): Promise<void> {
  await checkAgainst(host, path, host.outputs);
  host.outputs.push(path);
}

export interface WrittenFile {
  readonly path: string;
  readonly bytes: number;
  /** For layer images: what Print Check found. */
  readonly print?: Print;
}

/** Writes a node's file. `check` may refuse, just before the file is opened. */
export async function writeFile(
  executor: Executor,
  id: string,
  path: string,
  { check, progress }: { check?: () => Promise<void>; progress?: Progress },
): Promise<WrittenFile> {
  let [bytes, isStream] = [0, false];
  const open = async (): Promise<FileSink> => {
    // A file can be begun again when its worker is lost, but what went into a pipe cannot be taken back.
    if (isStream) throw new InputError(`A worker stopped, so what was sent to ${path} is incomplete. Run it again.`);
    await check?.();
    const sink = await openFileSink(path);
    [bytes, isStream] = [0, sink.isStream];
    const write = (chunk: Uint8Array) => {
      bytes += chunk.length;
      return sink.write(chunk);
    };
    return { ...sink, write };
  };
  const print = checkedIn(await executor.write(id, open, progress))?.print;
  return { path, bytes, ...(print && { print }) };
}

/** Writes the file of each node to its path. */
export async function writeFiles(host: Host, paths: ReadonlyMap<string, string>): Promise<WrittenFile[]> {
  // Again, since a setting may have brought in other inputs.
  const all = [...paths.values()];
  for (const [index, path] of all.entries()) await checkAgainst(host, path, all.slice(0, index));
  return withBars(async (barFor) => {
    const written = [];
    for (const [id, path] of paths) written.push(await writeFile(host.executor, id, path, { progress: barFor(path) }));
    return written;
  });
}

/** What `--out` and `--save-graph` ask for. */
export interface AskedFiles {
  readonly out?: readonly string[];
  readonly saveGraph?: string;
}

export async function checkAskedFiles(host: Host, { out = [], saveGraph: graphPath }: AskedFiles): Promise<void> {
  for (const path of [out, graphPath ?? []].flat()) await checkOutputPath(host, path);
}

/** For a graph that has run, and whose Exports stand in the order of `out`. */
export async function writeAskedFiles(
  host: Host,
  graph: Graph,
  { out = [], saveGraph: graphPath }: AskedFiles,
): Promise<WrittenFile[]> {
  const exports = graph.nodes.filter(({ type }) => type === 'export').slice(0, out.length);
  const files = await writeFiles(host, new Map(exports.map(({ id }, i) => [id, out[i]])));
  if (graphPath !== undefined) await saveGraph(graphPath, graph, host);
  return files;
}
