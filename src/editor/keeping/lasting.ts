// Whether the browser has promised to keep this site's storage. Without that, it may drop it all when short of disk.

import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { storedValue } from './web-storage.ts';

const wasRefused = storedValue('localStorage', 'lasting-refused', z.boolean());

export const lasting = signal<'unasked' | 'granted' | 'refused'>('unasked');
let asking: Promise<void> | undefined;

/** Plain HTTP cannot ask, which comes to a refusal. */
const answerTo = (question: 'persist' | 'persisted'): Promise<boolean> =>
  (async () => navigator.storage[question]())().catch(() => false);

const known = answerTo('persisted').then((isGranted) => {
  if (isGranted || wasRefused.read()) lasting.value = isGranted ? 'granted' : 'refused';
});

export async function askToLast(): Promise<void> {
  await known;
  if (lasting.value === 'granted') return;
  lasting.value = (await answerTo('persist')) ? 'granted' : 'refused';
  wasRefused.write(lasting.value === 'refused');
}

/** For when there is work to lose. Some browsers put the question to the user, so it is not asked sooner, or twice. */
export function askOnceToLast(): void {
  asking ??= askToLast();
}
