// What an output path really leads to, once links are followed.

import { type BigIntStats, constants } from 'node:fs';
import { access, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { InputError } from '../../kernels/support/errors.ts';
import { attempt, codeOf } from './system-error.ts';

export interface Destination {
  /** With no link left in it. */
  readonly path: string;
  /** What is there now. */
  readonly found?: BigIntStats;
  /** For /dev/stdout and its like, the number of this process's open file. */
  readonly descriptor?: number;
  /** A pipe, a device or an open file: it is written into, never replaced. */
  readonly isStream: boolean;
}

const DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid})/fd/(\\d+)$`);
const MOST_LINKS = 40;

/** As `realpath`, but the end of the way need not exist yet. */
async function follow(path: string, links = 0): Promise<string> {
  const parent = dirname(path);
  if (parent === path) return path === '.' ? process.cwd() : path;
  const folder = await realpath(parent).catch(() => follow(parent, links));
  const real = join(folder, basename(path));
  const target = DESCRIPTOR.test(real) ? undefined : await readlink(real).catch(() => undefined);
  if (target === undefined || links > MOST_LINKS) return real;
  // Not joined, which would cancel a ".." against a link before it.
  return follow(isAbsolute(target) ? target : folder + sep + target, links + 1);
}

const statIfThere = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  });

/** The nearest folder that exists on the way to a path. */
async function homeOf(path: string): Promise<string> {
  const folder = dirname(path);
  return folder === path || (await statIfThere(folder)) ? folder : homeOf(folder);
}

/** Where writing to a path would go. Throws if it cannot or should not be written. */
export async function destinationOf(given: string): Promise<Destination> {
  const action = `write ${given}`;
  const path = await follow(given);
  // The given path comes first, so that a link which the system would not follow is refused here too.
  const found = (await attempt(action, statIfThere(given))) ?? (await attempt(action, statIfThere(path)));
  if (found?.isDirectory() || given.endsWith('/') || given.endsWith(sep))
    throw new InputError(`${given} is a folder. Name a file.`);
  if (found?.isBlockDevice()) throw new InputError(`${given} is a disk. Name a file.`);
  const descriptor = DESCRIPTOR.exec(path)?.[1];
  if (descriptor !== undefined) {
    if (!found) throw new InputError(`${given} is not open. Name a file.`);
    return { path, found, descriptor: Number(descriptor), isStream: true };
  }
  if (found?.isSocket()) throw new InputError(`${given} is a socket. Name a file or a named pipe.`);
  const isStream = found !== undefined && !found.isFile();
  // Renaming would replace even a file that is marked read-only.
  if (found) await attempt(action, access(path, constants.W_OK));
  if (!isStream) await attempt(action, access(await homeOf(path), constants.W_OK));
  return { path, found, isStream };
}

/** The same for all names of one file. One that does not exist yet goes by its path. */
export function identityOf({ path, found }: Pick<Destination, 'path' | 'found'>, platform = process.platform): string {
  if (found?.ino) return `${found.dev}:${found.ino}`;
  return platform === 'darwin' || platform === 'win32' ? path.normalize().toLowerCase() : path;
}

/** The identity of whatever a path leads to now. */
export async function identityAt(path: string): Promise<string> {
  const found = await statIfThere(path).catch(() => undefined);
  return identityOf({ path: found?.ino ? path : await follow(path), found });
}
