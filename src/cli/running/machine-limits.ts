// What a batch system or a container allows, which may be far less than the machine has.

import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';

/** Empty where the system has no such file. */
function textAt(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}

/** The cores' worth of time that one control group allows. "max" and -1 stand for no quota. */
function quotaIn(group: string): number {
  const [quota, period] = (
    textAt(group, 'cpu.max') || `${textAt(group, 'cpu.cfs_quota_us')} ${textAt(group, 'cpu.cfs_period_us')}`
  )
    .split(/\s+/)
    .map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The least quota of this process's control group and those above it, in version 1 or 2. */
export function cpuQuota(root = '/'): number {
  const quotas = [...textAt(root, 'proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)].flatMap(
    ([, controllers, path]) => {
      if (controllers !== '' && !controllers.split(',').includes('cpu')) return [];
      // In a container the mount may begin at the group itself, which the walk then finds at the top.
      const steps = path.split('/');
      const mounts = controllers === '' ? [''] : [controllers, 'cpu'];
      return mounts.flatMap((mount) =>
        steps.map((_, i) => quotaIn(join(root, 'sys/fs/cgroup', mount, ...steps.slice(0, i + 1)))),
      );
    },
  );
  return Math.min(...quotas);
}

export function usableCores(root = '/'): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota(root)));
}

/** The bytes that `ulimit -v` allows a process, or Infinity. */
export function addressSpace(): number {
  return Number(/^Max address space\s+(\d+)/m.exec(textAt('/proc/self/limits'))?.[1] ?? Infinity);
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, addressSpace());
}
