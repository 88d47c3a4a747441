import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Store } from './cache.ts';
import { overflowOf, totalBytes, type Usage } from './eviction.ts';

// The folder may hold other things, so only names of this form are ever counted or removed.
const OURS = /^[0-9a-f]{64}(\.[\w-]+)*\.(entry|partial)$/;
const ABANDONED_AFTER_MS = 3_600_000;

/** A store in a folder. Entries appear by rename, so processes can share it and be killed at any time. */
export function folderStore(folder: string, mostBytes = 4 * 2 ** 30): Store {
  const pathOf = (name: string) => join(folder, `${name}.entry`);
  const remove = (entries: Usage[]) => Promise.all(entries.map(({ name }) => rm(join(folder, name), { force: true })));
  let writtenSinceTrim = Infinity;

  async function list(): Promise<Usage[]> {
    const names = (await readdir(folder).catch(() => [])).filter((name) => OURS.test(name));
    const stats = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
    return stats.flatMap((found, i) => (found ? [{ name: names[i], bytes: found.size, usedAt: found.mtimeMs }] : []));
  }

  async function trim(): Promise<void> {
    const entries = await list();
    const isAbandoned = ({ name, usedAt }: Usage) =>
      name.endsWith('.partial') && usedAt < Date.now() - ABANDONED_AFTER_MS;
    await remove([...entries.filter(isAbandoned), ...overflowOf(entries, mostBytes)]);
  }

  return {
    async get(name) {
      const bytes = await readFile(pathOf(name)).catch(() => undefined);
      if (bytes) await utimes(pathOf(name), new Date(), new Date()).catch(() => {});
      return bytes;
    },
    async put(name, bytes) {
      if (bytes.length > mostBytes / 2) return;
      await mkdir(folder, { recursive: true });
      const partial = join(folder, `${name}.${randomUUID()}.partial`);
      try {
        await writeFile(partial, bytes);
        await rename(partial, pathOf(name));
      } finally {
        await rm(partial, { force: true });
      }
      // Listing a large folder is slow, so it may run a sixteenth over.
      writtenSinceTrim += bytes.length;
      if (writtenSinceTrim < mostBytes / 16) return;
      writtenSinceTrim = 0;
      await trim();
    },
    size: async () => totalBytes(await list()),
    async clear() {
      await remove(await list());
    },
  };
}
