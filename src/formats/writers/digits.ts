// Text and numbers as ASCII, straight into bytes and several at a time. Millions of small strings take many times as long.
// Each function returns the place after what it has put.

import { latin1, viewOf } from '../encoding.ts';

/** How many bytes after that place may be overwritten. */
export const OVERSHOOT = 8;

const [MINUS, POINT] = [45, 46];

const FOUR_DIGITS = Int32Array.from({ length: 1e4 }, (_, value) =>
  [1, 10, 100, 1000].reduce((word, power) => (word << 8) | (48 + (Math.floor(value / power) % 10)), 0),
);

/** The last `count` digits of a whole number below 2³¹. */
function putDigits(view: DataView, at: number, value: number, count: number): number {
  const high = (value / 1e4) | 0;
  if (count > 8) putDigits(view, at, high, count - 4);
  else if (count > 4) view.setInt32(at, FOUR_DIGITS[high] >> (64 - 8 * count), true);
  const low = Math.min(4, count);
  view.setInt32(at + count - low, FOUR_DIGITS[value - 1e4 * high] >> (32 - 8 * low), true);
  return at + count;
}

/** A whole number from 0 to 2³¹ − 1. */
export function putWhole(view: DataView, at: number, value: number): number {
  let count = 1;
  for (let power = 10; power <= value; power *= 10) count++;
  return putDigits(view, at, value, count);
}

/** Text that is put many times, in words of eight bytes. No such word of ASCII is a NaN, which might not be kept. */
interface Words {
  readonly words: Float64Array;
  readonly length: number;
}

export function wordsOf(text: string): Words {
  const view = viewOf(latin1(text + ' '.repeat(7)));
  const words = Float64Array.from({ length: Math.ceil(text.length / 8) }, (_, i) => view.getFloat64(8 * i, true));
  return { words, length: text.length };
}

export function putWords(view: DataView, at: number, { words, length }: Words): number {
  for (let i = 0; i < words.length; i++) view.setFloat64(at + 8 * i, words[i], true);
  return at + length;
}

/** What puts a number with so many decimals, in at most `decimals + 25` bytes. */
export function decimalWriter(decimals: number): (view: DataView, at: number, value: number) => number {
  const scale = 10 ** decimals;
  return (view, at, value) => {
    const units = Math.round(Math.abs(value) * scale);
    if (!(units < 2 ** 31)) return putWords(view, at, wordsOf(value.toFixed(decimals)));
    if (value < 0) view.setUint8(at++, MINUS);
    const whole = (units / scale) | 0;
    at = putWhole(view, at, whole);
    if (decimals === 0) return at;
    view.setUint8(at, POINT);
    return putDigits(view, at + 1, (units - whole * scale) | 0, decimals);
  };
}
