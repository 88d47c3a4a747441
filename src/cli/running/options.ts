import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../kernels/support/errors.ts';
import { warn } from '../terminal/print.ts';
import { Host } from './host.ts';
import type { Workers } from './workers.ts';

/** The flags that every command takes. */
export interface CommonOptions {
  readonly json?: boolean;
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly threads?: number;
}

/** Runs a command on a host that is set up as the flags say. */
export async function withHost(
  options: CommonOptions,
  workers: Workers,
  work: (host: Host) => Promise<void>,
): Promise<void> {
  const folder = options.cacheDir ?? join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'porosheet');
  let warned = false;
  const host = new Host({ cacheDir: options.cache ? folder : undefined }, workers, (error) => {
    if (!warned)
      warn(`The cache in ${folder} cannot be written (${messageOf(error)}). Choose another with --cache-dir.`);
    warned = true;
  });
  try {
    await work(host);
  } finally {
    await host.close();
  }
}
