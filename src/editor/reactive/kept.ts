import { Directive, directive } from 'lit/directive.js';

const MOST_COMPARED_BYTES = 2 ** 13;

/** Whether two values hold the same. Functions are alike only to themselves. */
function areAlike(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  // Samples and pairs run to millions, and stay the same object for as long as they are the same result.
  if (ArrayBuffer.isView(a) && a.byteLength > MOST_COMPARED_BYTES) return false;
  const [first, second] = [a, b].map((one): unknown[][] => (one instanceof Map ? [...one] : Object.entries(one)));
  return (
    first.length === second.length && first.every((entry, i) => entry.every((part, k) => areAlike(part, second[i][k])))
  );
}

class Kept extends Directive {
  #last?: { readonly call: unknown; readonly result: unknown };

  render(make: (...given: unknown[]) => unknown, given: unknown[]): unknown {
    const call = [make, given];
    if (!this.#last || !areAlike(this.#last.call, call)) this.#last = { call, result: make(...given) };
    return this.#last.result;
  }
}

const keep = directive(Kept);

/**
 * In a template, `make(...given)`, made again only when it is given something else. A closure counts as something else
 * each time, so no dependency can hide in one.
 */
export function kept<A extends unknown[]>(make: (...given: A) => unknown, ...given: A): unknown {
  return keep(make as (...given: unknown[]) => unknown, given);
}
