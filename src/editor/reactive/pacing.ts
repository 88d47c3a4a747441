// When to paint during a run. Without a GPU, painting takes the cores that the run needs.

import type { Executor } from '../../runtime/executor/executor.ts';

/** A new run has this long to give its first result, so that a quick one is drawn together with the edit. */
export const HEAD_START_MS = 30;
/** What finishes this early in a run is shown at once. Later changes wait for the next frame. */
const PROMPT_MS = 120;
const FRAME_MS = 300;

let hold: Promise<void> | undefined;
let endHold = (): void => {};

/** Keeps elements from drawing during a run's head start. All else, such as saving, still hears of a change at once. */
export function holdDrawing(): void {
  hold ??= new Promise((resolve) => (endHold = resolve));
  setTimeout(releaseDrawing, HEAD_START_MS);
}

function releaseDrawing(): void {
  endHold();
  hold = undefined;
}

/** What to wait for before drawing, if anything. */
export const drawingHold = (): Promise<void> | undefined => hold;

/** Tells a listener of the executor's changes, at that pace. */
export function followRun(executor: Executor, listener: () => void): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [startedAt, toldAt, dueAt, pending] = [0, 0, Infinity, 0];
  const tell = (): void => {
    [toldAt, dueAt] = [performance.now(), Infinity];
    listener();
    releaseDrawing();
  };
  executor.subscribe(() => {
    const [now, before] = [performance.now(), pending];
    pending = executor.pending;
    if (before === 0) startedAt = now;
    const isEarly = now - startedAt < PROMPT_MS;
    const hasResult = pending < before && (isEarly || pending === 0);
    const due = hasResult ? now : isEarly ? now + HEAD_START_MS : toldAt + FRAME_MS;
    if (due >= dueAt) return;
    clearTimeout(timer);
    dueAt = due;
    timer = setTimeout(tell, due - now);
  });
}
