import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { follow, only } from '../reactive/tracked.ts';
import { storedValue } from './web-storage.ts';

const schema = z.object({
  /** Absent while it follows the system. */
  theme: z.optional(z.enum(['light', 'dark'])),
  live: z.boolean(),
  /** The shares of the window that the viewers and the inspector take. */
  viewers: z.number(),
  inspector: z.number(),
});

type Preferences = Readonly<z.infer<typeof schema>>;

const stored = storedValue('localStorage', 'preferences', schema);
const current = signal<Preferences>(stored.read() ?? { live: true, viewers: 0.48, inspector: 0.25 });

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const isSystemDark = signal(darkSystem.matches);
darkSystem.addEventListener('change', () => (isSystemDark.value = darkSystem.matches));

export function preference<K extends keyof Preferences>(name: K): Preferences[K] {
  return only(() => current.value[name]);
}

export function prefer(change: Partial<Preferences>): void {
  current.value = { ...current.value, ...change };
  stored.write(current.value);
}

export function theme(): 'light' | 'dark' {
  return preference('theme') ?? (isSystemDark.value ? 'dark' : 'light');
}

follow(theme, (name) => (document.documentElement.dataset.theme = name));
