import { messageOf } from '../../../kernels/support/errors.ts';
import { leadTeam } from '../../../kernels/wasm/arena.ts';
import { Team } from '../../../kernels/wasm/team.ts';
import type { Registry } from '../../node.ts';
import { movable } from '../arrays.ts';
import { offerIn, perform } from '../job.ts';
import type { FromWorker, ToWorker } from './protocol.ts';
import { canReadFlag, isRaised } from './stop-flag.ts';

const CHECK_EVERY_MS = 40;
/** Each report repaints the editor, which without a GPU takes the cores that the job needs. */
const REPORT_EVERY_MS = 300;
const MOST_UNWRITTEN_CHUNKS = 8;

export const OUT_OF_MEMORY = 'There is not enough memory for this step. Choose a smaller size.';

function describeFailure(error: unknown): string {
  const message = messageOf(error);
  const isAllocation = error instanceof RangeError && /allocation|array length/i.test(message);
  return isAllocation || /out of memory/i.test(message) ? OUT_OF_MEMORY : message;
}

/** The worker's side of the pool. Returns the handler for its messages. */
export function serveJobs(
  registry: Registry,
  post: (message: FromWorker, transfer?: ArrayBuffer[]) => void,
): (message: ToWorker) => void {
  let memory: WebAssembly.Memory | undefined;
  let unwritten = 0;
  let onWritten = (): void => {};

  async function write(bytes: Uint8Array): Promise<void> {
    // Copied, since a writer may yield the same constant bytes twice.
    const own = new Uint8Array(bytes);
    post({ is: 'chunk', bytes: own }, [own.buffer]);
    unwritten++;
    while (unwritten >= MOST_UNWRITTEN_CHUNKS) await new Promise<void>((resolve) => (onWritten = resolve));
  }

  async function work({ type, job, writes, stop }: Extract<ToWorker, { is: 'job' }>): Promise<void> {
    let checkedAt = performance.now();
    let reportedAt = checkedAt;
    const progress = (fraction: number): void => {
      if (performance.now() - checkedAt < CHECK_EVERY_MS) return;
      if (canReadFlag(stop) && isRaised(stop)) throw new Error('Cancelled.');
      checkedAt = performance.now();
      if (checkedAt - reportedAt < REPORT_EVERY_MS) return;
      post({ is: 'progress', fraction });
      reportedAt = checkedAt;
    };
    const arenaBytes = () => memory?.buffer.byteLength ?? 0;
    try {
      const declared = registry.get(type);
      if (!declared) throw new Error(`The worker has no node "${type}". Reload or rebuild Porosheet.`);
      const [result, transfer] = movable(await perform(declared, job, { progress, write: writes ? write : undefined }));
      post({ is: 'done', result, arenaBytes: arenaBytes() }, transfer);
    } catch (error) {
      post({ is: 'failed', message: describeFailure(error), offer: offerIn(error), arenaBytes: arenaBytes() });
    }
  }

  return (message) => {
    switch (message.is) {
      case 'start':
        memory = leadTeam(message.seats, message.mostArenaBytes);
        return post({ is: 'ready', memory: message.seats > 1 ? memory : undefined });
      case 'job':
        return void work(message);
      case 'written':
        unwritten--;
        return onWritten();
      case 'assist':
        new Team(message.memory).assist(message.seat);
        return post({ is: 'left' });
    }
  };
}
