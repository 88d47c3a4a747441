// What every reader is given, and the checks that they share.

import { InputError } from '../../kernels/support/errors.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import { counted, figure } from '../../kernels/support/text.ts';
import type { Grid, Spline, Surface, Vec3 } from '../../kernels/values.ts';
import type { ReadOptions } from './options.ts';

export type Data = Surface | Grid | Spline;

export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The size of a voxel, as a file gives it. */
export interface Spacing {
  /** Along x, y and z, where it gives one. */
  readonly steps: readonly (number | undefined)[];
  /** Whether the steps are millimetres, are in a unit that is not named, or place the samples as coordinates place points. */
  readonly basis: 'mm' | 'unitless' | 'coordinates';
  readonly origin?: Vec3;
}

/** What a file says of its lengths. */
export interface Stated {
  spacing?: Spacing;
  inMillimetres?: boolean;
  /** The least and the greatest diameter of a lattice's beams. */
  beams?: readonly [number, number];
}

export interface ReadContext extends ReadOptions {
  readonly progress: Progress;
  /** The result of a lone file is cached by its content, so a warning names a file only among several. */
  warn(text: string): void;
  readonly stated: Stated;
  /** The files that came with a header. */
  readonly companions: readonly DataFile[];
  /** How many more bytes compressed data may expand to. */
  readonly allowance: { left: number };
}

/** Loops report progress when their counter has none of these bits. */
export const PROGRESS_MASK = 0x7fff;

export const TOO_MANY = 'Thin out or crop the data in the program that made it.';

export function damaged(cause: string): InputError {
  return new InputError(`${cause}. The file is damaged or cut short: copy or export it again.`);
}

/** Refuses a claim that needs more bytes than are left. Call it before allocating. */
export function requireBytes(needed: number, left: number, claim: string): void {
  if (needed <= left) return;
  throw damaged(`There is no room for ${claim}: ${counted(needed, 'byte')} needed, ${figure(Math.max(0, left))} left`);
}

/** A file's own text, fit for a message: short, and with no control characters. */
export function quoted(text: string): string {
  return `"${text
    .slice(0, 40)
    .replaceAll('\t', ' ')
    .replaceAll(/[\p{Cc}\p{Cf}]/gu, '?')}${text.length > 40 ? '…' : ''}"`;
}

/** A count written in a header. */
export function countFrom(text: string | undefined, what: string): number {
  if (text !== undefined && /^\d{1,18}$/.test(text)) return Number(text);
  throw damaged(`The ${what} is ${text ? quoted(text) : 'missing'}, where a whole number belongs`);
}

/** Runs a library's decoder, whose own errors mean nothing to a user. `work` must not report progress, which throws to cancel. */
export function decoding<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(`${what} cannot be decoded`);
  }
}

/** Runs a reader, and puts the file's name in front of what it refuses. */
export async function naming<T>(name: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
