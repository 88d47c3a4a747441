import { InputError } from '../../kernels/support/errors.ts';
import { type Progress, silent } from '../../kernels/support/progress.ts';
import type { Value } from '../../kernels/values.ts';
import { type Graph, type Socket, splitSocket } from '../graph/graph.ts';
import { checkLinks } from '../graph/links.ts';
import type { Registry, Report } from '../node.ts';
import { copyOf } from './arrays.ts';
import { planGraph, type Planned, sourceOf, type Step } from './plan.ts';
import { type FileSink, type NodeState, type Services, Task } from './task.ts';

/** Whether an error only says that work was cancelled or superseded. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

/** Runs a graph that may change at any time. Only what is asked for, and not cached, is computed. */
export class Executor {
  readonly #registry: Registry;
  readonly #services: Services;
  readonly #listeners = new Set<() => void>();
  #plan = new Map<string, Planned>();
  #tasks = new Map<string, Task>();

  constructor(registry: Registry, services: Services) {
    this.#registry = registry;
    this.#services = services;
  }

  /** Takes a new graph and stops the work it has no use for. Returns whether it has anything new to compute. */
  setGraph(graph: Graph): boolean {
    checkLinks(graph, this.#registry);
    const before = this.#tasks;
    const tasks = new Map<string, Task>();
    const taskOf = (step: Step): Task => {
      const task = tasks.get(step.key) ?? before.get(step.key) ?? new Task(step, taskOf, this.#services, this.#notify);
      tasks.set(step.key, task);
      return task;
    };
    this.#plan = planGraph(graph, this.#registry);
    for (const planned of this.#plan.values()) if (planned.status === 'ready') taskOf(planned);
    this.#tasks = tasks;
    for (const [key, task] of before) if (!tasks.has(key)) task.cancel();
    this.#notify();
    return [...tasks.keys()].some((key) => !before.has(key));
  }

  /** Brings nodes up to date, all by default. It never rejects: a failure is the state of its node. */
  async run(ids: Iterable<string> = this.#plan.keys()): Promise<void> {
    for (const task of this.#tasks.values()) task.renew();
    await Promise.allSettled(Array.from(ids, async (id) => this.#taskAt(this.#plan.get(id))?.settle()));
  }

  /** Stops all work under way; finished results stay. */
  cancel(): void {
    for (const task of this.#tasks.values()) if (task.state.status !== 'failed') task.cancel();
  }

  /** How many results are queued or running. */
  get pending(): number {
    return [...this.#tasks.values()].filter(({ state }) => state.status === 'queued' || state.status === 'running')
      .length;
  }

  state(id: string): NodeState {
    const planned = this.#plan.get(id);
    if (planned?.status === 'bypassed') return { status: 'bypassed' };
    if (planned && planned.status !== 'ready') return { status: planned.status, error: planned.reason };
    return this.#taskAt(planned)?.state ?? { status: 'idle' };
  }

  /** A copy of the value on an output, computed if need be. Rejects when it fails or is superseded. */
  async read(socket: Socket): Promise<Value> {
    const [id, port] = splitSocket(socket);
    const source = sourceOf(this.#plan.get(id), port);
    const task = this.#taskAt(source?.step);
    if (!source || !task) throw new InputError(this.state(id).error ?? `The graph has no output ${socket}.`);
    return copyOf(await task.value(source.port));
  }

  /** The name of the file that a node can write, if it writes one. */
  fileNameOf(id: string): string | undefined {
    const planned = this.#plan.get(id);
    return planned?.status === 'ready' ? planned.type.file?.name(planned.params) : undefined;
  }

  /** Streams a node's file into a sink, and returns what only writing tells. `open` is called again if its worker is lost. */
  async write(
    id: string,
    open: () => Promise<FileSink>,
    progress: Progress = silent,
    signal = new AbortController().signal,
  ): Promise<Report> {
    const task = this.fileNameOf(id) === undefined ? undefined : this.#taskAt(this.#plan.get(id));
    if (!task) throw new InputError(this.state(id).error ?? `The node ${id} writes no file.`);
    return task.write(open, { progress, signal });
  }

  /** Calls the listener whenever a state may have changed. Returns the way to stop. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  #taskAt(planned: Planned | undefined): Task | undefined {
    return planned?.status === 'ready' ? this.#tasks.get(planned.key) : undefined;
  }

  readonly #notify = (): void => {
    for (const listener of this.#listeners) listener();
  };
}
