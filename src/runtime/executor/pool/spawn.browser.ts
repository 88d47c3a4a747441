import type { Registry } from '../../node.ts';
import type { FromWorker, Spawn, ToWorker } from './protocol.ts';
import { serveJobs } from './serve-jobs.ts';

export function browserWorkers(script: URL): Spawn {
  return (onMessage, onDeath) => {
    const worker = new Worker(script, { type: 'module' });
    worker.addEventListener('message', (event: MessageEvent<FromWorker>) => onMessage(event.data));
    worker.addEventListener('error', (event) => onDeath(event.message || 'its script did not load'));
    worker.addEventListener('messageerror', () => onDeath('its result could not be received'));
    return {
      post: (message, transfer = []) => worker.postMessage(message, transfer),
      terminate: () => worker.terminate(),
    };
  };
}

/** The body of a web worker. */
export function serveBrowserParent(registry: Registry): void {
  const receive = serveJobs(registry, (message, transfer) => postMessage(message, { transfer }));
  addEventListener('message', (event: MessageEvent<ToWorker>) => receive(event.data));
}
