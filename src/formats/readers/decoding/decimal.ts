// Decimal numbers read straight from bytes, to the same double as `Number` gives, with no string for each.

import { textOf } from '../../encoding.ts';

export const [POINT, COMMA] = [46, 44];
const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101];
/** The powers of ten that a double holds exactly. */
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from a × b (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** (head × shift + tail) / divisor, rounded once; NaN when it lies too near a tie to be sure. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const quotient = (head * shift) / divisor;
  const remainder = head * shift - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + (productError(head, shift) + tail)) / divisor;
  const above = quotient + correction * (1 + 1e-9);
  return above === quotient + correction * (1 - 1e-9) ? above : NaN;
}

function parseExponent(bytes: Uint8Array, from: number, to: number): number {
  let at = bytes[from] === MINUS || bytes[from] === PLUS ? from + 1 : from;
  let exponent = at < to ? 0 : NaN;
  for (; at < to; at++) {
    const digit = bytes[at] - ZERO;
    exponent = digit >= 0 && digit <= 9 ? 10 * exponent + digit : NaN;
  }
  return bytes[from] === MINUS ? -exponent : exponent;
}

/** The number that fills bytes `from` to `to`, written with the decimal mark `mark`; NaN for anything else. */
export function parseDecimal(bytes: Uint8Array, from: number, to: number, mark: number): number {
  const sign = bytes[from] === MINUS ? -1 : 1;
  const first = sign < 0 || bytes[from] === PLUS ? from + 1 : from;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let markAt = -1;
  let at = first;
  for (; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (digit !== mark - ZERO || markAt >= 0) break;
      markAt = at;
    } else if (head < 1e14) head = 10 * head + digit;
    else {
      tail = 10 * tail + digit;
      tailDigits++;
    }
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return NaN;
  let places = markAt < 0 ? 0 : at - markAt - 1;
  if (at < to) {
    const exponent = (bytes[at] | 32) === LOWER_E ? parseExponent(bytes, at + 1, to) : NaN;
    if (Number.isNaN(exponent)) return NaN;
    places -= exponent;
  }
  if (tailDigits === 0 && Math.abs(places) <= 22)
    return sign * (places < 0 ? head * TENS[-places] : head / TENS[places]);
  if (tailDigits <= 7 && places >= 0 && places <= 22) {
    const value = longQuotient(head, TENS[tailDigits], tail, TENS[places]);
    if (!Number.isNaN(value)) return sign * value;
  }
  return to - from > 2000 ? NaN : Number(textOf(bytes, from, to).replace(',', '.'));
}

/** Whether text is one of the ways that programs write a number that is missing or not finite. */
export function isNotFinite(text: string): boolean {
  return /^([+-]?(nan(\(\w*\))?|inf(inity)?|∞|1[.,]#(inf|ind|[qs]nan)\d*)|n\/?a|n\.a\.|null|none|[-–—?]|#[a-z/0]+[!?]|#n\/?[av])$/i.test(
    text,
  );
}
