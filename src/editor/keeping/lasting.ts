// Whether the browser has promised to keep this site's storage. Without that, it may drop it all when short of disk.
import * as z from 'zod/mini';
import { announce } from '../signal.ts';
import { storedValue } from './web-storage.ts';

const wasRefused = storedValue('localStorage', 'lasting-refused', z.boolean());

export let lasting: 'unasked' | 'granted' | 'refused' = 'unasked';
let asking: Promise<void> | undefined;

/** Plain HTTP cannot ask, which comes to a refusal. */
const answerTo = (question: 'persist' | 'persisted'): Promise<boolean> =>
  (async () => navigator.storage[question]())().catch(() => false);

const known = answerTo('persisted').then((isGranted) => {
  if (isGranted || wasRefused.read()) lasting = isGranted ? 'granted' : 'refused';
  announce();
});

export async function askToLast(): Promise<void> {
  await known;
  if (lasting === 'granted') return;
  lasting = (await answerTo('persist')) ? 'granted' : 'refused';
  wasRefused.write(lasting === 'refused');
  announce();
}

/** For when there is work to lose. Some browsers put the question to the user, so it is not asked sooner, or twice. */
export function askOnceToLast(): void {
  asking ??= askToLast();
}
