import { figure } from '../kernels/support/text.ts';
import type { DrawnState } from './node-state.ts';

function duration(ms: number): string {
  return ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${figure(ms / 1000, 3)} s`;
}

export function statusText({ status, progress, ms }: DrawnState): string {
  if (status === 'running') return `Running ${Math.round(100 * progress)}%`;
  if (status === 'computed') return `Computed in ${duration(ms)}`;
  const words = {
    idle: 'Not run',
    queued: 'Queued',
    cached: 'Cached',
    bypassed: 'Bypassed',
    blocked: 'Waiting',
    failed: 'Failed',
  };
  return words[status];
}
