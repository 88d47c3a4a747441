import { figure } from '../kernels/support/text.ts';
import type { Fact, FactLabel } from './node.ts';

export function byteSize(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${figure(bytes / 1000 ** power, 3)} ${units[power]}`;
}

/** A node's figure for people, with its unit. */
export function factText(fact: Fact, { unit = '', parts }: Partial<FactLabel> = {}): string {
  if (fact === null) return 'none';
  if (typeof fact === 'boolean') return fact ? 'yes' : 'no';
  if (typeof fact === 'string') return fact;
  if (unit === 'bytes' && typeof fact === 'number') return byteSize(fact);
  return `${[fact]
    .flat()
    .map((value) => figure(value))
    .join(parts && !unit ? ' / ' : ' × ')} ${unit}`.trim();
}
