import { messageOf } from '../../kernels/support/errors.ts';
import { isCancellation } from '../../runtime/executor/executor.ts';
import { TrackedMap } from '../reactive/tracked.ts';

export interface Notice {
  readonly text: string;
  readonly tone?: 'warn' | 'error';
  /** Stays until it is dismissed. */
  readonly lasting?: boolean;
  /** From 0 to 1, for work under way. */
  readonly progress?: number;
  readonly action?: { readonly label: string; run(): unknown };
}

/** What is on show, by a key that lets a notice replace an earlier one. */
export const notices = new TrackedMap<string, Notice>();

export function dismiss(key: string): void {
  notices.delete(key);
}

export function notify(notice: Notice, key = notice.text): void {
  notices.set(key, notice);
  if (notice.lasting) return;
  const readingMs = (notice.tone || notice.action ? 9000 : 2500) + 40 * notice.text.length;
  setTimeout(() => notices.all.get(key) === notice && dismiss(key), readingMs);
}

/** Does what the user asked for, and shows the reason if that fails. */
export function attempt(action: () => unknown): void {
  (async () => action())().catch((error: unknown) => {
    if (!isCancellation(error)) notify({ text: messageOf(error), tone: 'error' }, 'refusal');
  });
}
