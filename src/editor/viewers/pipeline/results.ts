import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { messageOf } from '../../../kernels/support/errors.ts';
import type { Value } from '../../../kernels/values.ts';
import { byteSizeOf } from '../../../runtime/executor/arrays.ts';
import { type Executor, isCancellation } from '../../../runtime/executor/executor.ts';
import { type Socket, splitSocket } from '../../../runtime/graph/graph.ts';

/** Values that no view shows are kept up to this size, so that going back to a view is quick. */
const SPARE_BYTES = 96 * 2 ** 20;

/** The longest that a finished result waits for the rest of the run before it is shown. */
const PATIENCE_MS = 1500;

/** Drawing takes the same cores as computing, so a short run ends first. */
function lull(executor: Executor): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      stop();
      resolve();
    };
    const timer = setTimeout(end, PATIENCE_MS);
    const stop = executor.subscribe(() => executor.pending === 0 && end());
  });
}

export interface Reading {
  readonly value?: Value;
  /** Whether the value, or the lack of one, is from before the latest change. */
  readonly stale: boolean;
  /** Why a finished result could not be read. */
  readonly error?: string;
}

interface Held {
  /** The result's key and port. */
  readonly name: string;
  readonly value: Value;
}

type Host = ReactiveControllerHost & { readonly executor?: Executor };

/** The values that the views show. It reads only finished results, so looking never starts a run. */
export class Results implements ReactiveController {
  readonly #host: Host;
  /** The last value seen on each output, least recently shown first. */
  readonly #held = new Map<Socket, Held>();
  /** Reads by name: under way, just arrived, or failed. Being named by key, a late one cannot pass for a newer. */
  readonly #reads = new Map<string, { value?: Value; error?: string }>();
  /** The sockets and names asked for in this update. */
  readonly #wanted = new Set<string>();
  #shown: Value[] = [];

  constructor(host: Host) {
    this.#host = host;
    host.addController(this);
  }

  /** What to show for an output now. The host updates when there is more. */
  read(socket: Socket): Reading {
    const [id, port] = splitSocket(socket);
    const { executor } = this.#host;
    const { status, key, report } = executor?.state(id) ?? {};
    if (!executor || key === undefined || status === 'failed' || status === 'blocked') {
      this.#held.delete(socket);
      return { stale: false };
    }
    const name = `${key}.${port}`;
    this.#wanted.add(socket).add(name);
    const value = [...this.#held.values()].find((held) => held.name === name)?.value ?? this.#reads.get(name)?.value;
    const held = value ? { name, value } : this.#held.get(socket);
    this.#held.delete(socket);
    if (held) this.#held.set(socket, held);
    if (!value && !this.#reads.has(name) && (status === 'cached' || status === 'computed')) {
      void this.#fetch(executor, socket, name, report?.kinds[port] !== 'number');
    }
    return { value: held?.value, stale: !value, error: this.#reads.get(name)?.error };
  }

  /** The values that the last update showed. */
  get shown(): readonly Value[] {
    return this.#shown;
  }

  /** Lets reads that failed be made again. */
  retry(): void {
    for (const [name, { error }] of this.#reads) if (error) this.#reads.delete(name);
    this.#host.requestUpdate();
  }

  hostUpdated(): void {
    for (const [name, { value }] of this.#reads) if (value || !this.#wanted.has(name)) this.#reads.delete(name);
    let spare = 0;
    for (const [socket, { value }] of [...this.#held].reverse()) {
      if (!this.#wanted.has(socket) && (spare += byteSizeOf(value)) > SPARE_BYTES) this.#held.delete(socket);
    }
    this.#shown = [...this.#wanted].flatMap((socket) => this.#held.get(socket)?.value ?? []);
    this.#wanted.clear();
  }

  async #fetch(executor: Executor, socket: Socket, name: string, isCostly: boolean): Promise<void> {
    const read: { value?: Value; error?: string } = {};
    this.#reads.set(name, read);
    const keyNow = () => executor.state(splitSocket(socket)[0]).key;
    const key = keyNow();
    if (isCostly && executor.pending > 0) await lull(executor);
    try {
      if (keyNow() === key) read.value = await executor.read(socket);
      else this.#reads.delete(name);
    } catch (error) {
      read.error = isCancellation(error) ? 'Loading was cancelled.' : messageOf(error);
    }
    this.#host.requestUpdate();
  }
}
