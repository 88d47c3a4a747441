/** Takes the fraction of the work done. It throws when the work is cancelled, so call it every few milliseconds. */
export type Progress = (fraction: number) => void;

export const silent: Progress = () => {};

/** The progress of a step that covers `from` to `to` of the whole. */
export function part(progress: Progress, from: number, to: number): Progress {
  return (fraction) => progress(from + fraction * (to - from));
}
