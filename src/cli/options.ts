import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../kernels/support/errors.ts';
import { Host } from './host.ts';
import { warn } from './terminal.ts';

/** The flags that every command takes. */
export interface CommonOptions {
  readonly json?: boolean;
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly threads?: number;
}

/** Runs a command on a host that is set up as the flags say. */
export async function withHost<T>(options: CommonOptions, work: (host: Host) => Promise<T>): Promise<T> {
  const folder = options.cacheDir ?? join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'porosheet');
  let warned = false;
  const host = new Host({ cacheDir: options.cache ? folder : undefined, threads: options.threads }, (error) => {
    if (!warned)
      warn(`The cache in ${folder} cannot be written (${messageOf(error)}). Choose another with --cache-dir.`);
    warned = true;
  });
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}
