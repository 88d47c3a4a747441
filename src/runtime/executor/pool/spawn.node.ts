import { parentPort, Worker } from 'node:worker_threads';
import { messageOf } from '../../../kernels/support/errors.ts';
import type { Registry } from '../../node.ts';
import { serveConfined } from './confined.node.ts';
import type { Spawn } from './protocol.ts';
import { serveJobs } from './serve-jobs.ts';

export function nodeWorkers(script: URL): Spawn {
  return (onMessage, onDeath) => {
    // The parent's flags, such as --input-type or --test, make no sense in a worker.
    const worker = new Worker(script, { execArgv: [] });
    worker.on('message', onMessage);
    worker.on('error', (error) => onDeath(messageOf(error)));
    worker.on('exit', (code) => onDeath(`exit code ${code}`));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      terminate: () => void worker.terminate(),
    };
  };
}

/** The body of a Node worker: a thread, or the process of a confined one. */
export function serveNodeParent(registry: Registry): void {
  if (!parentPort) return serveConfined(registry);
  parentPort.on(
    'message',
    serveJobs(registry, (message, transfer) => parentPort?.postMessage(message, transfer)),
  );
}
