import { InputError, messageOf } from '../../kernels/support/errors.ts';
import type { Value } from '../../kernels/values.ts';
import { filesIn, type FileSource, MissingFileError } from '../documents/files.ts';
import { paramOfPort } from '../graph/graph.ts';
import type { Offer } from '../graph/offers.ts';
import type { Report } from '../node.ts';
import { type FileRef, type Param, paramProblem, type ParamValue } from '../params.ts';
import type { Cache } from './cache/cache.ts';
import { type Job, type JobHooks, offerIn, type Result, type Runner, WorkerDiedError } from './job.ts';
import type { Step } from './plan.ts';

export type Status = 'idle' | 'queued' | 'running' | 'cached' | 'computed' | 'bypassed' | 'blocked' | 'failed';

export interface NodeState {
  readonly status: Status;
  /** Names the result: it changes exactly when the result would. Absent when the node cannot run. */
  readonly key?: string;
  /** From 0 to 1, while running. */
  readonly progress?: number;
  readonly report?: Report;
  /** Why it failed or is blocked. */
  readonly error?: string;
  /** The remedy that came with the error. */
  readonly offer?: Offer;
  /** The file to ask the user for. */
  readonly missingFile?: FileRef;
}

export interface Services {
  readonly cache: Cache;
  readonly runner: Runner;
  readonly files: FileSource;
}

/** Where a node's file goes. Nothing is final until `close`. */
export interface FileSink {
  write(chunk: Uint8Array): Promise<void>;
  close(): Promise<void>;
  discard(): Promise<void>;
}

class UpstreamError extends Error {}

/** An optional output gave nothing. That is no fault of its node, but of the link. */
class NoValueError extends InputError {}

function linkedValue(name: string, declared: Param, value: Value): ParamValue {
  const given = value.kind === 'number' ? value.value : value.kind;
  const problem = paramProblem(name, declared, given);
  if (problem) throw new InputError(`${problem} That comes from its link: change the source, or unlink it.`);
  return given;
}

/** The getting of one result. A task belongs to a key, not to a node, so a late result cannot land on a newer setting. */
export class Task {
  state: NodeState;
  readonly #step: Step;
  readonly #inputs: readonly (readonly [name: string, task: Task, port: string])[];
  readonly #depth: number;
  readonly #services: Services;
  readonly #changed: () => void;
  #abort = new AbortController();
  #computing?: Promise<Result>;

  constructor(step: Step, taskOf: (step: Step) => Task, services: Services, changed: () => void) {
    this.state = { status: 'idle', key: step.key };
    this.#step = step;
    this.#inputs = Object.entries(step.inputs).map(([name, source]) => [name, taskOf(source.step), source.port]);
    this.#depth = Math.max(0, ...this.#inputs.map(([, task]) => task.#depth + 1));
    this.#services = services;
    this.#changed = changed;
  }

  /** Starts a new run: what was computed now counts as cached, and what failed may be tried again. */
  renew(): void {
    const { status, report } = this.state;
    if (status === 'computed') this.#set({ status: 'cached', report });
    if (status === 'failed' || status === 'blocked') this.cancel();
  }

  /** Stops the work under way. It can be asked for again. */
  cancel(): void {
    this.#abort.abort();
    this.#abort = new AbortController();
    this.#computing = undefined;
    const { status, report } = this.state;
    if (status !== 'computed') this.#set({ status: report ? 'cached' : 'idle', report });
  }

  /** Gets the report, which for a cached result loads no value and asks nothing of its ancestors. */
  async settle(): Promise<void> {
    const { signal } = this.#abort;
    if (this.state.status === 'idle') this.#set({ status: 'queued' });
    if (!this.state.report && !this.#computing) {
      const report = await this.#services.cache.report(this.#step.key);
      signal.throwIfAborted();
      if (report && this.state.status === 'queued' && !this.#computing) this.#set({ status: 'cached', report });
    }
    if (!this.state.report) await this.#compute();
  }

  /** The cache's own value on an output, computed again if it has been evicted. */
  async value(port: string): Promise<Value> {
    const { signal } = this.#abort;
    const cached = this.#computing ? undefined : await this.#services.cache.value(this.#step.key, port);
    signal.throwIfAborted();
    const isLacking = this.state.report && !this.state.report.kinds[port];
    const value = isLacking ? undefined : (cached ?? (await this.#compute()).outputs[port]);
    const { title, outputs } = this.#step.type;
    if (!value)
      throw new NoValueError(`${title} gives no ${port} here. ${outputs[port].absence ?? outputs[port].help}`);
    return value;
  }

  async write(open: () => Promise<FileSink>, hooks: Omit<JobHooks, 'write'>): Promise<Report> {
    await this.settle();
    return this.#twiceIfLost(async () => {
      const job = { ...(await this.#job()), detail: this.state.report?.detail };
      const sink = await open();
      try {
        const { report } = await this.#services.runner(this.#step.type, job, {
          ...hooks,
          write: (chunk) => sink.write(chunk),
        });
        await sink.close();
        return report;
      } catch (error) {
        await sink.discard();
        throw error;
      }
    });
  }

  // A failure stays in #computing, so that all who need the result share it until the next run.
  #compute(): Promise<Result> {
    this.#computing ??= this.#execute(this.#abort.signal);
    return this.#computing;
  }

  async #execute(signal: AbortSignal): Promise<Result> {
    const { key, type } = this.#step;
    const { report } = this.state;
    const progress = (fraction: number) => {
      if (!signal.aborted) this.#set({ status: 'running', progress: fraction, report });
    };
    // Listeners may ask for this very result, so they hear nothing before #computing is set.
    await Promise.resolve();
    try {
      signal.throwIfAborted();
      this.#set({ status: 'queued', report });
      const result = await this.#twiceIfLost(async () => {
        const job = await this.#job();
        signal.throwIfAborted();
        return this.#services.runner(type, job, { signal, progress, depth: this.#depth });
      });
      this.#services.cache.put(key, result, type.memoryOnly);
      signal.throwIfAborted();
      this.#computing = undefined;
      this.#set({ status: 'computed', report: result.report });
      return result;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof UpstreamError) this.#set({ status: 'blocked', error: 'A step before this one failed.' });
      else
        this.#set({
          status: 'failed',
          error: messageOf(error),
          offer: offerIn(error),
          missingFile: error instanceof MissingFileError ? error.file : undefined,
        });
      throw error;
    }
  }

  async #job(): Promise<Job> {
    const [{ type }, params] = [this.#step, { ...this.#step.params }];
    const values = this.#inputs.map(async ([name, task, port]) => [name, await task.value(port)] as const);
    const arrived = await Promise.all(values).catch((error: unknown) => {
      throw error instanceof NoValueError && !this.#inputs.some(([, task]) => task.state.error)
        ? error
        : new UpstreamError(messageOf(error));
    });
    const inputs: Record<string, Value> = {};
    for (const [port, value] of arrived) {
      const name = paramOfPort(port);
      if (name === undefined) inputs[port] = value;
      else params[name] = linkedValue(name, type.params[name], value);
    }
    const files: Record<string, Uint8Array> = {};
    for (const file of filesIn(type, params)) {
      const bytes = await this.#services.files(file);
      if (!bytes) throw new MissingFileError(file);
      files[file.hash] = bytes;
    }
    return { inputs, params, files };
  }

  async #twiceIfLost<T>(attempt: () => Promise<T>): Promise<T> {
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof WorkerDiedError) return attempt();
      throw error;
    }
  }

  #set(state: Omit<NodeState, 'key'>): void {
    this.state = { ...state, key: this.#step.key };
    this.#changed();
  }
}
