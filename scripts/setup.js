// Readies a checkout: installs the locked packages when they are missing or stale, and builds.

import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isStale = changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json');

try {
  // Installing runs `prepare`, which builds.
  execSync(isStale ? 'npm ci --include=dev' : 'npm run --silent build', { cwd: fileURLToPath(root), stdio: 'inherit' });
} catch {
  process.exitCode = 1;
}
