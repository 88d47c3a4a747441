import type { Progress } from '../../kernels/support/progress.ts';
import { printable } from './print.ts';

/** Runs work that can show labelled bars on a terminal. They go when it ends, and elsewhere nothing is shown. */
export async function withBars<T>(work: (barFor: (label: string) => Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => () => {});
  const { MultiBar, Presets } = (await import('cli-progress')).default;
  const bars = new MultiBar(
    { format: '{label} {bar} {percentage}%', barsize: 30, clearOnComplete: true, fps: 15 },
    Presets.shades_classic,
  );
  const shown = new Map<string, Progress>();
  const barFor = (label: string): Progress => {
    let progress = shown.get(label);
    if (!progress) {
      const bar = bars.create(1000, 0, { label: printable(label).padEnd(14) });
      shown.set(label, (progress = (fraction) => bar.update(1000 * fraction)));
    }
    return progress;
  };
  try {
    return await work(barFor);
  } finally {
    bars.stop();
  }
}
