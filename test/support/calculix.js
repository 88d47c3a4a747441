import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

/** Not `needsTool`, since ccx takes --help for the name of a job and leaves its files. */
export const needsCalculix = { skip: Boolean(spawnSync('ccx', ['-v']).error) && 'ccx is not installed' };

/** Runs an exported deck in CalculiX, and returns the apparent modulus in GPa as the deck's heading says to read it. */
export function modulusByCalculix(path, axis) {
  const stem = path.replace(/\.inp$/, '');
  execFileSync('ccx', [basename(stem)], { cwd: dirname(path), stdio: 'pipe' });
  const forces = /total force .*PLATEN.*\s+(.*)/.exec(readFileSync(`${stem}.dat`, 'utf8'))[1].split(/\s+/);
  const [area, strain] = /Area: (.*)\n.*Strain: (.*)/.exec(readFileSync(path, 'utf8')).slice(1).map(Number);
  return Number(forces[axis]) / area / strain / 1000;
}
