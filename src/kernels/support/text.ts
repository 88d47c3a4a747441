/** A measure for people: `digits` significant digits, thousands grouped. Not through Intl, which is slow to start. */
export function figure(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', '∞');
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(digits - 2);
  const rounded = Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(digits));
  return String(rounded).replace(/\d+/, (whole) => whole.replaceAll(/\B(?=(\d{3})+$)/g, ','));
}

/** "1 pore", "1,694 pores". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/** "(12.5, -3, 0.125)". Its digits are decimals and not significant ones, since a part may lie far from the origin. */
export function placeText(place: Iterable<number>): string {
  return `(${Array.from(place, (at) => Number(at.toFixed(Math.abs(at) < 1 ? 3 : 2))).join(', ')})`;
}

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(1)}%`;
}

/** "a, b or c". */
export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}` : words.join('');
}

/** A file name's extension, with its dot and in lower case; empty when there is none. */
export function extensionOf(fileName: string): string {
  return /\.[^./\\]*$/.exec(fileName)?.[0].toLowerCase() ?? '';
}
