import type { Print } from '../kernels/printing/check.ts';
import { InputError } from '../kernels/support/errors.ts';
import type { Progress } from '../kernels/support/progress.ts';
import { figure } from '../kernels/support/text.ts';
import { checkedIn } from '../nodes/output/print-check.ts';
import type { Executor } from '../runtime/executor.ts';
import { expand, MOST_SETTINGS_AT_ONCE } from '../runtime/expand.ts';
import type { Graph } from '../runtime/graph.ts';
import { checkGroups } from '../runtime/groups/check.ts';
import { checkLinks } from '../runtime/links.ts';
import type { Fact, Registry } from '../runtime/node.ts';
import { standingWarnings } from '../runtime/offers.ts';
import type { FileSink, Status } from '../runtime/task.ts';
import { dataOf } from './documents.ts';
import { openFileSink } from './file-sink.ts';
import type { Host } from './host.ts';
import { checkOutput } from './output-guard.ts';
import { withBars } from './progress-bars.ts';

/** What became of one node. */
export interface NodeOutcome {
  readonly id: string;
  readonly type: string;
  readonly status: Status;
  /** The time it took in this run: 0 unless it was computed. */
  readonly ms: number;
  readonly facts: Readonly<Record<string, Fact>>;
  readonly warnings: readonly string[];
  readonly error?: string;
}

export function outcomesOf(executor: Executor, graph: Graph): NodeOutcome[] {
  return graph.nodes.map(({ id, type }) => {
    const { status, report, error } = executor.state(id);
    const ms = status === 'computed' ? Math.round(10 * (report?.ms ?? 0)) / 10 : 0;
    return {
      id,
      type,
      status,
      ms,
      facts: report?.facts ?? {},
      warnings: standingWarnings(graph, id, report),
      ...(error !== undefined && { error }),
    };
  });
}

/** The causes of failure, a line each; empty when there are none. */
export function failuresOf(outcomes: readonly NodeOutcome[]): string {
  return outcomes
    .filter(({ status }) => status === 'failed')
    .map(({ id, error }) => `${id}: ${error}`)
    .join('\n');
}

export function checkOutcomes(outcomes: NodeOutcome[]): NodeOutcome[] {
  if (failuresOf(outcomes)) throw new InputError(failuresOf(outcomes));
  return outcomes;
}

export function warningsOf(outcomes: readonly NodeOutcome[]): string[] {
  return [...new Set(outcomes.flatMap(({ warnings }) => warnings))];
}

/** The graph that runs: without groups, and with every setting of its lists. */
export function runnable(graph: Graph, registry: Registry): Graph {
  checkGroups(graph, registry);
  checkLinks(graph, registry);
  const expansion = expand(graph, registry);
  if (expansion.count <= MOST_SETTINGS_AT_ONCE) return expansion.graph;
  throw new InputError(
    `The graph's lists make ${figure(expansion.count)} settings, and at most ${MOST_SETTINGS_AT_ONCE} can run at once. Run it with porosheet sweep, or set a listed parameter to one value.`,
  );
}

/** Runs a graph, with progress bars. A node that could never run is refused before any work is done. */
export async function runWithBars(host: Host, graph: Graph): Promise<NodeOutcome[]> {
  const { executor } = host;
  protectData(host, graph);
  executor.setGraph(graph);
  checkOutcomes(outcomesOf(executor, graph));
  await withBars(async (barFor) => {
    const stop = executor.subscribe(() => {
      for (const { id } of graph.nodes) {
        const { status, progress } = executor.state(id);
        if (status === 'running' || status === 'computed') barFor(id)(progress ?? 1);
      }
    });
    await executor.run();
    stop();
  });
  return outcomesOf(executor, graph);
}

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
