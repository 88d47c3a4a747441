// A worker for a limited address space (ulimit -v). Node reserves 10 GiB of it for each WebAssembly memory unless it
// was started with a flag, so this worker is a process started with that flag. It has one memory, and threads of its
// own that assist.

import { fork } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../kernels/support/errors.ts';
import { MOST_ARENA_BYTES } from '../../../kernels/wasm/arena.ts';
import { MOST_THREADS, Team } from '../../../kernels/wasm/team.ts';
import type { Registry } from '../../node.ts';
import { copyOf } from '../arrays.ts';
import type { FromWorker, Spawn, ToWorker } from './protocol.ts';
import { OUT_OF_MEMORY, serveJobs } from './serve-jobs.ts';
import { createStopFlag } from './stop-flag.ts';

/** The address space that Node takes to start, and that an assistant takes with CODE_MB for its compiled code. */
const [NODE_BYTES, ASSISTANT_BYTES, CODE_MB] = [2 ** 30, 2 ** 26, 32];
const LEAST_ARENA_BYTES = 2 ** 26;

/** Assistants get a quarter of the room at most. WebAssembly and the job's own arrays halve the rest. */
function shareOut(threads: number, addressSpace: number): Extract<ToWorker, { is: 'start' }> {
  const room = Math.max(0, addressSpace - NODE_BYTES);
  const assistants = Math.min(threads - 1, MOST_THREADS - 1, Math.floor(room / 4 / ASSISTANT_BYTES));
  const half = (room - assistants * ASSISTANT_BYTES) / 2;
  return {
    is: 'start',
    seats: assistants + 1,
    mostArenaBytes: Math.min(MOST_ARENA_BYTES, Math.max(LEAST_ARENA_BYTES, half)),
  };
}

/** For a pool of one worker, which uses up to `threads` threads. A cancelled job ends with its process. */
export function confinedWorker(script: URL, threads: number, addressSpace: number): Spawn {
  const limit = `a ulimit -v of ${(addressSpace / 2 ** 30).toFixed(1)} GiB`;
  const explained = (message: FromWorker): FromWorker =>
    message.is === 'failed' && message.message === OUT_OF_MEMORY
      ? { ...message, message: `${OUT_OF_MEMORY} Or raise the limit: it ran under ${limit}.` }
      : message;
  return (onMessage, onDeath) => {
    const child = fork(script, {
      execArgv: ['--disable-wasm-trap-handler'],
      // Otherwise glibc reserves 64 MiB more for each thread.
      env: { ...process.env, MALLOC_ARENA_MAX: '1' },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const terminate = () => {
      process.off('exit', terminate);
      child.kill('SIGKILL');
    };
    const die = (cause: string) => onDeath(`${cause}, under ${limit}`);
    process.on('exit', terminate);
    // Arrays arrive as views of one buffer, and a small result must not keep all of that alive.
    child.on('message', (message: FromWorker) => onMessage(explained(copyOf(message))));
    child.on('error', (error) => die(messageOf(error)));
    child.on('exit', (code, signal) => die(signal ?? `exit code ${code}`));
    return {
      post: (message) => void child.send(message.is === 'start' ? shareOut(threads, addressSpace) : message),
      terminate,
    };
  };
}

function seatAssistants(memory: WebAssembly.Memory, seats: number): void {
  const team = new Team(memory);
  for (let seat = 1; seat < seats; seat++) {
    team.setSeat(seat, true);
    const assistant = new Worker(process.argv[1], { execArgv: [], resourceLimits: { codeRangeSizeMb: CODE_MB } });
    // The lead does the share of one that cannot start.
    assistant.on('error', () => {});
    assistant.postMessage({ is: 'assist', memory, seat } satisfies ToWorker);
  }
}

/** The body of that process. */
export function serveConfined(registry: Registry): void {
  let seats = 1;
  const handle = serveJobs(registry, (message) => {
    if (message.is !== 'ready') process.send?.(message);
    else if (message.memory) seatAssistants(message.memory, seats);
  });
  process.on('message', (message: ToWorker) => {
    if (message.is === 'start') seats = message.seats;
    handle(message.is === 'job' ? { ...message, job: copyOf(message.job), stop: createStopFlag() } : message);
  });
  process.on('disconnect', () => process.exit());
}
