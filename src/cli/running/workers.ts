// This imports no node, so that the workers can start while the main thread is still loading those.

import { confinedWorker } from '../../runtime/executor/pool/confined.node.ts';
import { Pool } from '../../runtime/executor/pool/pool.ts';
import { nodeWorkers } from '../../runtime/executor/pool/spawn.node.ts';
import { addressSpace, usableCores, usableMemory } from './machine-limits.ts';

export type Workers = Pick<Pool, 'run' | 'close'>;

export function startWorkers(threads = Math.min(16, usableCores())): Workers {
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}.`);
  // As the files lie in `dist`.
  const [space, script] = [addressSpace(), new URL('./worker.js', import.meta.url)];
  const workers =
    space === Infinity
      ? { spawn: nodeWorkers(script), threads }
      : { spawn: confinedWorker(script, threads, space), threads: 1 };
  const pool = new Pool({ ...workers, memoryBytes: usableMemory() / 2 });
  pool.warmUp();
  return pool;
}
