// A resolve hook that gives each kernel's checked build, where it has one.

import { existsSync } from 'node:fs';

export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const url = found.url.replace(/\.generated\.ts$/, '.checked.generated.ts');
  return url !== found.url && existsSync(new URL(url)) ? { ...found, url } : found;
}
