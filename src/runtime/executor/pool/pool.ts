import { MOST_THREADS } from '../../../kernels/wasm/team.ts';
import { byteSizeOf } from '../arrays.ts';
import type { Runner } from '../job.ts';
import { type Order, PoolWorker } from './pool-worker.ts';
import type { Spawn } from './protocol.ts';
import { canShareMemory } from './stop-flag.ts';

export interface PoolOptions {
  readonly spawn: Spawn;
  readonly threads: number;
  /** Jobs run at once only while their expected working memory fits in this. One job always runs. */
  readonly memoryBytes: number;
}

/** Workers whose WebAssembly memory has grown past this are replaced, the only way to give it back. */
const MOST_IDLE_ARENA_BYTES = 2 ** 29;

/** Runs jobs on workers. Independent jobs get a worker each, and the workers left over assist them. */
export class Pool {
  readonly #options: PoolOptions;
  readonly #threads: number;
  #workers: PoolWorker[] = [];
  #queue: Order[] = [];
  #scheduled = false;

  constructor(options: PoolOptions) {
    this.#options = options;
    this.#threads = Math.min(options.threads, MOST_THREADS);
  }

  readonly run: Runner = (type, job, hooks) =>
    new Promise((resolve, reject) => {
      hooks.signal.throwIfAborted();
      const bytes = 5 * byteSizeOf([job.inputs, job.files]) + (type.memory?.(job.params) ?? 0);
      this.#queue.push({ type: type.type, job, hooks, bytes, resolve, reject });
      // So that compared pipelines finish one after another, and do not all hold their grids at once.
      this.#queue.sort((a, b) => (b.hooks.depth ?? 0) - (a.hooks.depth ?? 0));
      hooks.signal.addEventListener('abort', this.#schedule);
      this.#schedule();
    });

  /** Starts the workers now, while the caller is busy with something else. */
  warmUp(): void {
    const seats = canShareMemory ? this.#threads : 1;
    while (this.#workers.length < this.#threads)
      this.#workers.push(new PoolWorker(this.#options.spawn, seats, this.#schedule));
  }

  close(): void {
    const closed = new DOMException('The pool was closed.', 'AbortError');
    for (const order of this.#queue.splice(0)) order.reject(closed);
    for (const worker of this.#workers) worker.order?.reject(closed);
    for (const worker of this.#workers) worker.kill('the pool was closed');
  }

  // Deferred, since dispatching calls hooks that may add or cancel jobs.
  readonly #schedule = (): void => {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      this.#tidy();
      this.#startJobs();
      this.#recruit();
    });
  };

  #tidy(): void {
    for (const { hooks, reject } of this.#queue) if (hooks.signal.aborted) reject(hooks.signal.reason);
    this.#queue = this.#queue.filter(({ hooks }) => !hooks.signal.aborted);
    // Former assistants hold on to their lead's memory, so all go together.
    const bloated = this.#workers.some((worker) => worker.arenaBytes > MOST_IDLE_ARENA_BYTES);
    if (bloated && this.#workers.every((worker) => !worker.order)) {
      for (const worker of this.#workers) worker.kill('it was replaced');
    }
    this.#workers = this.#workers.filter((worker) => !worker.dead);
  }

  #startJobs(): void {
    let leaving = this.#workers.filter((worker) => worker.assisting?.leaving).length;
    let reserved = this.#workers.reduce((sum, worker) => sum + (worker.order?.bytes ?? 0), 0);
    for (const order of this.#queue.slice()) {
      if (order.hooks.signal.aborted || (reserved > 0 && reserved + order.bytes > this.#options.memoryBytes)) continue;
      reserved += order.bytes;
      try {
        this.warmUp();
        // The worker with the largest arena has the pages ready.
        const [worker] = this.#workers
          .filter(({ idle, dead }) => idle && !dead)
          .sort((a, b) => b.arenaBytes - a.arenaBytes);
        if (!worker) {
          if (leaving-- <= 0) this.#workers.find(({ assisting }) => assisting && !assisting.leaving)?.recall();
          continue;
        }
        worker.lead(order);
      } catch (error) {
        order.reject(error);
      }
      order.hooks.signal.removeEventListener('abort', this.#schedule);
      this.#queue = this.#queue.filter((other) => other !== order);
    }
  }

  #recruit(): void {
    const leads = this.#workers.filter((worker) => worker.wantsHelp);
    for (const worker of this.#workers) {
      const [lead] = leads.sort((a, b) => a.assistants.size - b.assistants.size);
      if (lead && worker.idle && !worker.dead && lead.assistants.size < this.#threads - 1) worker.assist(lead);
    }
  }
}
