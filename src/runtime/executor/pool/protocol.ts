import type { Offer } from '../../graph/offers.ts';
import type { Job, Result } from '../job.ts';
import type { StopFlag } from './stop-flag.ts';

export type ToWorker =
  | { readonly is: 'start'; readonly seats: number; readonly mostArenaBytes?: number }
  | { readonly is: 'job'; readonly type: string; readonly job: Job; readonly writes: boolean; readonly stop: StopFlag }
  | { readonly is: 'written' }
  | { readonly is: 'assist'; readonly memory: WebAssembly.Memory; readonly seat: number };

export type FromWorker =
  | { readonly is: 'ready'; readonly memory?: WebAssembly.Memory }
  | { readonly is: 'progress'; readonly fraction: number }
  | { readonly is: 'chunk'; readonly bytes: Uint8Array }
  | { readonly is: 'done'; readonly result: Result; readonly arenaBytes: number }
  | { readonly is: 'failed'; readonly message: string; readonly offer?: Offer; readonly arenaBytes: number }
  | { readonly is: 'left' };

export interface WorkerHandle {
  post(message: ToWorker, transfer?: ArrayBuffer[]): void;
  terminate(): void;
}

/** Starts a worker that calls `serveJobs`. */
export type Spawn = (onMessage: (message: FromWorker) => void, onDeath: (reason: string) => void) => WorkerHandle;
