import { type BigIntStats, constants, rmSync, write } from 'node:fs';
import { type FileHandle, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { FileSink } from '../../runtime/executor/task.ts';
import { leaveStdoutToFile } from '../terminal/print.ts';
import { type Destination, destinationOf } from './destination.ts';
import { attempt, codeOf } from './system-error.ts';

const unfinished = new Set<string>();

/** Removes what is being written. For a process that is about to end. */
export function discardUnfinishedFiles(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** Only root may give a file away, and some disks have no modes, so each is kept where it can be. */
async function inherit(handle: FileHandle, { uid, gid, mode }: BigIntStats): Promise<void> {
  await handle
    .chown(Number(uid), Number(gid))
    .catch(() => handle.chown(-1, Number(gid)))
    .catch(() => {});
  await handle.chmod(Number(mode) & 0o7777).catch(() => {});
}

/** Writes beside the file and renames at the end, so that a failure leaves an earlier file as it was. */
async function openReplacement({ path, found }: Destination, action: string): Promise<FileSink> {
  const partial = join(dirname(path), `.porosheet-${crypto.randomUUID()}.partial`);
  await attempt(action, mkdir(dirname(path), { recursive: true }));
  unfinished.add(partial);
  const handle = await attempt(action, open(partial, 'wx', found ? 0o600 : 0o666));
  return {
    write: (chunk) => attempt(action, handle.appendFile(chunk)),
    async close() {
      if (found) {
        await inherit(handle, found);
        // Otherwise a power cut just after the rename could leave neither file.
        await attempt(action, handle.sync());
      }
      await attempt(action, handle.close());
      await attempt(action, rename(partial, path));
      unfinished.delete(partial);
    },
    async discard() {
      await handle.close().catch(() => {});
      await rm(partial, { force: true });
      unfinished.delete(partial);
    },
  };
}

/** Tries until a pipe's reader is ready. A call that blocked instead would keep Ctrl+C from ending the process. */
async function patiently<T>(notYet: string | undefined, work: () => Promise<T>): Promise<T> {
  for (let ms = 1; ; ms = Math.min(2 * ms, 50)) {
    try {
      return await work();
    } catch (error) {
      if (notYet === undefined || codeOf(error) !== notYet) throw error;
      await pause(ms);
    }
  }
}

const writeSome = promisify(write);

async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;)
    at += (await patiently('EAGAIN', () => writeSome(descriptor, bytes.subarray(at)))).bytesWritten;
}

async function openStream({ path, found, descriptor }: Destination, action: string): Promise<FileSink> {
  if (descriptor === 1) leaveStdoutToFile();
  const connect = () => open(path, constants.O_WRONLY | constants.O_NONBLOCK);
  const stream =
    descriptor === undefined
      ? await attempt(action, patiently(found?.isFIFO() ? 'ENXIO' : undefined, connect))
      : { fd: descriptor, close: async () => {} };
  return {
    write: (chunk) => attempt(action, writeAll(stream.fd, chunk)),
    close: () => attempt(action, stream.close()),
    discard: () => stream.close().catch(() => {}),
  };
}

/** A sink for wherever a path leads. Links, pipes, devices and a file's mode all stay as they are. */
export async function openFileSink(path: string): Promise<FileSink & { readonly isStream: boolean }> {
  const destination = await destinationOf(path);
  const { isStream } = destination;
  return { isStream, ...(await (isStream ? openStream : openReplacement)(destination, `write ${path}`)) };
}

export async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const sink = await openFileSink(path);
  try {
    await sink.write(typeof contents === 'string' ? new TextEncoder().encode(contents) : contents);
    await sink.close();
  } catch (error) {
    await sink.discard();
    throw error;
  }
}
