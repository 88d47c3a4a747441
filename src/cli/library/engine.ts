import { resolve } from 'node:path';
import { silent } from '../../kernels/support/progress.ts';
import type { Value } from '../../kernels/values.ts';
import { takenAs } from '../../runtime/executor/job.ts';
import type { Output } from '../../runtime/graph/builder.ts';
import { EMPTY_GRAPH, type Graph, splitSocket } from '../../runtime/graph/graph.ts';
import { innermost } from '../../runtime/graph/groups/inside.ts';
import type { FileRef } from '../../runtime/params.ts';
import { dataOf, locateData, openGraph, saveGraph } from '../files/documents.ts';
import { checkOutput } from '../files/output-guard.ts';
import { Host, type HostOptions } from '../running/host.ts';
import { checkOutcomes, type NodeOutcome, outcomesOf } from '../running/outcomes.ts';
import { writeFile } from '../running/outputs.ts';
import { runnable } from '../running/run-graph.ts';

/** Runs graphs from a program. Results stay cached from one run to the next. Close it to let the process end. */
export class Engine {
  readonly #host: Host;
  readonly #written = new Set<string>();
  #graph = EMPTY_GRAPH;
  #turn = 0;

  constructor(options: HostOptions = {}) {
    this.#host = new Host(options);
  }

  /** Makes a data file available, and returns what a Load node's `file` list names it by. */
  addFile(path: string): Promise<FileRef> {
    return this.#host.files.add(path);
  }

  /** Opens a graph file, bundle or link, and finds its data. */
  async open(source: string): Promise<Graph> {
    const opened = await openGraph(source, this.#host);
    await locateData(opened, this.#host);
    return opened.graph;
  }

  /**
   * Saves a graph file, or a bundle with its data if the name ends in `.porosheet`. It may replace a graph that was
   * opened, but not the graph's data or a file from `write`.
   */
  async save(graph: Graph, path: string): Promise<void> {
    await checkOutput(path, dataOf(this.#graph, this.#host), this.#written);
    await saveGraph(path, graph, this.#host);
    this.#host.documents.add(resolve(path));
  }

  /** Runs a graph, and returns the outcome of each node by id. Rejects, with the causes, if any fails. */
  async run(drawn: Graph): Promise<Record<string, NodeOutcome>> {
    const { executor, registry } = this.#host;
    const graph = runnable(drawn, registry);
    executor.setGraph(graph);
    this.#graph = drawn;
    const turn = ++this.#turn;
    await executor.run();
    if (turn !== this.#turn)
      throw new DOMException('The run was superseded by a later one, or the engine was closed.', 'AbortError');
    return Object.fromEntries(checkOutcomes(outcomesOf(executor, graph)).map((outcome) => [outcome.id, outcome]));
  }

  /** A copy of the value on an output of the graph that was run last: one from `GraphBuilder`, or "node.port". */
  async read<K extends Value['kind']>(output: Output<K> | string): Promise<Extract<Value, { kind: K }>> {
    const socket = innermost(this.#graph, 'outputs', typeof output === 'string' ? output : output.socket);
    const [{ executor }, [id, port]] = [this.#host, splitSocket(socket)];
    const value = await executor.read(socket);
    return takenAs([executor.state(id).report?.kinds[port] ?? value.kind], value, silent) as Extract<
      Value,
      { kind: K }
    >;
  }

  /** Writes the file of an Export node of that graph. It may not replace the graph's data, or a graph that was opened or saved. */
  async write(node: string, path: string): Promise<void> {
    const { paths, named } = dataOf(this.#graph, this.#host);
    const check = () => checkOutput(path, { paths: [...paths, ...this.#host.documents], named });
    await writeFile(this.#host.executor, node, path, { check });
    this.#written.add(resolve(path));
  }

  close(): Promise<void> {
    this.#turn++;
    return this.#host.close();
  }
}
