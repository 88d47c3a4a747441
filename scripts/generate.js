// Writes generated sources. What is slow to make is cached by all that it is made of, so other checkouts can share it.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUILD_CACHE =
  process.env.POROSHEET_BUILD_CACHE ?? fileURLToPath(new URL('../node_modules/.cache/porosheet', import.meta.url));

export const packageFile = (path) => readFileSync(new URL(`../node_modules/${path}`, import.meta.url));

export const versionOf = (name) => JSON.parse(packageFile(`${name}/package.json`)).version;

/** Another build may be reading the file, so it is never seen half written. */
export function writeWhole(path, text) {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

/** `ingredients` are all that `make` depends on, besides the text of the script at the URL `maker`. */
export async function generate(target, maker, ingredients, make) {
  const recipe = JSON.stringify([readFileSync(new URL(maker), 'utf8'), ...ingredients]);
  const kept = join(BUILD_CACHE, createHash('sha256').update(recipe).digest('hex'));
  if (!existsSync(kept)) {
    mkdirSync(BUILD_CACHE, { recursive: true });
    writeWhole(kept, await make());
  }
  writeWhole(target, readFileSync(kept, 'utf8'));
}
