import { InputError } from '../../../kernels/support/errors.ts';
import { Team } from '../../../kernels/wasm/team.ts';
import { copyOf, movable } from '../arrays.ts';
import { type Job, type JobHooks, RemediableError, type Result, WorkerDiedError } from '../job.ts';
import type { FromWorker, Spawn, WorkerHandle } from './protocol.ts';
import { createStopFlag, raise, type StopFlag } from './stop-flag.ts';

/** A cancelled job that has not stopped by itself after this long loses its worker. */
const GRACE_MS = 120;

export interface Order {
  readonly type: string;
  readonly job: Job;
  readonly hooks: JobHooks;
  /** The working memory it is expected to need. */
  readonly bytes: number;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

interface Leading {
  readonly order: Order;
  readonly stop: StopFlag;
  readonly onAbort: () => void;
  writing: Promise<void>;
  killer?: ReturnType<typeof setTimeout>;
}

/** One worker as the pool sees it: idle, leading a job, or assisting another worker's parallel loops. */
export class PoolWorker {
  dead = false;
  /** The size of its WebAssembly memory, which never shrinks. */
  arenaBytes = 0;
  /** Who sits in each seat of its team. A seat stays taken until the assistant says it has left. */
  readonly assistants = new Map<number, PoolWorker>();
  assisting?: { readonly lead: PoolWorker; readonly seat: number; leaving: boolean };
  #leading?: Leading;
  #team?: Team;
  readonly #handle: WorkerHandle;
  readonly #changed: () => void;

  constructor(spawn: Spawn, seats: number, changed: () => void) {
    this.#changed = changed;
    this.#handle = spawn(
      (message) => this.#receive(message),
      (reason) => this.kill(reason),
    );
    this.#handle.post({ is: 'start', seats });
  }

  get order(): Order | undefined {
    return this.#leading?.order;
  }

  get idle(): boolean {
    return !this.#leading && !this.assisting;
  }

  get wantsHelp(): boolean {
    return this.#team !== undefined && this.#leading !== undefined && this.#leading.killer === undefined;
  }

  lead(order: Order): void {
    const { type, job, hooks } = order;
    const [own, transfer] = movable({ ...job, inputs: copyOf(job.inputs) });
    const stop = createStopFlag();
    this.#handle.post({ is: 'job', type, job: own, writes: hooks.write !== undefined, stop }, transfer);
    this.#leading = { order, stop, writing: Promise.resolve(), onAbort: () => this.#interrupt(hooks.signal.reason) };
    hooks.signal.addEventListener('abort', this.#leading.onAbort);
    hooks.progress(0);
  }

  assist(lead: PoolWorker): void {
    if (!lead.#team) return;
    let seat = 1;
    while (lead.assistants.has(seat)) seat++;
    lead.assistants.set(seat, this);
    lead.#team.setSeat(seat, true);
    this.assisting = { lead, seat, leaving: false };
    this.#handle.post({ is: 'assist', memory: lead.#team.memory, seat });
  }

  /** Asks it to stop assisting after its current chunk. */
  recall(): void {
    if (!this.assisting) return;
    this.assisting.leaving = true;
    this.assisting.lead.#team?.setSeat(this.assisting.seat, false);
  }

  kill(reason: string): void {
    if (this.dead) return;
    this.dead = true;
    this.#handle.terminate();
    this.#endJob()?.order.reject(
      new WorkerDiedError(`A worker stopped (${reason}). If memory ran out, choose a smaller size.`),
    );
    // Its lead would wait for ever for the chunk it had claimed.
    this.assisting?.lead.kill(reason);
    this.#changed();
  }

  #receive(message: FromWorker): void {
    if (this.dead) return;
    if (message.is === 'progress') return this.order?.hooks.progress(message.fraction);
    if (message.is === 'chunk') return this.#write(message.bytes);
    if (message.is === 'ready') this.#team = message.memory && new Team(message.memory);
    else if (message.is === 'left') {
      this.assisting?.lead.assistants.delete(this.assisting.seat);
      this.assisting = undefined;
    } else {
      this.arenaBytes = message.arenaBytes;
      const ended = this.#endJob();
      void ended?.writing.then(() =>
        message.is === 'done'
          ? ended.order.resolve(message.result)
          : ended.order.reject(
              message.offer ? new RemediableError(message.message, message.offer) : new InputError(message.message),
            ),
      );
    }
    this.#changed();
  }

  #write(bytes: Uint8Array): void {
    const leading = this.#leading;
    if (!leading) return;
    leading.writing = leading.writing.then(async () => {
      try {
        if (leading.killer === undefined) await leading.order.hooks.write?.(bytes);
      } catch (error) {
        leading.order.reject(error);
        if (this.#leading === leading) this.#interrupt(error);
      }
      if (!this.dead) this.#handle.post({ is: 'written' });
    });
  }

  #interrupt(reason: unknown): void {
    const leading = this.#leading;
    if (!leading) return;
    leading.order.reject(reason);
    raise(leading.stop);
    leading.killer ??= setTimeout(() => this.kill('it was cancelled'), GRACE_MS);
    for (const assistant of this.assistants.values()) assistant.recall();
  }

  #endJob(): Leading | undefined {
    const leading = this.#leading;
    if (!leading) return undefined;
    this.#leading = undefined;
    clearTimeout(leading.killer);
    raise(leading.stop);
    leading.order.hooks.signal.removeEventListener('abort', leading.onAbort);
    for (const assistant of this.assistants.values()) assistant.recall();
    return leading;
  }
}
