// Headers of "key: value" lines, whose samples follow them or lie in another file.

import { InputError } from '../../../kernels/support/errors.ts';
import { lineEnd, nextLineAt, textOf } from '../../encoding.ts';
import { gunzipped } from '../decoding/inflate.ts';
import { baseName } from '../names.ts';
import { countFrom, damaged, quoted, type ReadContext } from '../reader.ts';

const MOST_LINES = 100_000;

export class TextHeader {
  /** The bytes after the header. */
  readonly body: Uint8Array;
  readonly #fields = new Map<string, string>();

  /** `field` captures a line's key and value. The header ends with the line that `last` fits. */
  constructor(bytes: Uint8Array, field: RegExp, last: RegExp) {
    let at = 0;
    for (let lines = 0, line = '#'; at < bytes.length && lines < MOST_LINES && !last.test(line); lines++) {
      const end = lineEnd(bytes, at);
      line = textOf(bytes, at, Math.min(end, at + 4096)).trim();
      const [, key, value] = field.exec(line) ?? [];
      if (key) this.#fields.set(key.toLowerCase().replaceAll(' ', ''), value.trim());
      at = nextLineAt(bytes, end);
    }
    this.body = bytes.subarray(at);
  }

  /** Keys are in lower case, without blanks. */
  text(key: string): string | undefined {
    return this.#fields.get(key);
  }

  words(key: string): string[] {
    return this.text(key)?.match(/"[^"]*"|\([^)]*\)|\S+/g) ?? [];
  }

  /** The sides of the array, of which the field `count` says how many there are. */
  sizes(key: string, count: string): number[] {
    const sizes = this.words(key).map((word) => countFrom(word, 'size of an axis'));
    if (sizes.length !== countFrom(this.text(count), 'number of axes') || sizes.length > 16)
      throw damaged('The header does not give a size for each axis');
    return sizes;
  }
}

/** The file that a header names, or else the only one that came with it. */
export function companionBytes(path: string, { companions }: ReadContext): Uint8Array {
  if (/^LIST\b|%\d*d/i.test(path))
    throw new InputError(
      'The header spreads its samples over a list of files. Save the volume with one data file, or load its slices.',
    );
  const name = baseName(path).toLowerCase();
  const found =
    companions.find((file) => baseName(file.name).toLowerCase() === name) ??
    (companions.length === 1 ? companions[0] : undefined);
  if (found) return found.bytes;
  throw new InputError(
    `The samples are in ${quoted(baseName(path))}, which did not come with this header. Keep it beside the header; in the editor, choose both files.`,
  );
}

/** The same for plain samples, which may have been gzipped since. */
export function plainCompanion(path: string, context: ReadContext): Uint8Array {
  const bytes = companionBytes(path, context);
  const isPacked = context.companions.some((file) => file.bytes === bytes && /\.gz$/i.test(file.name));
  return isPacked ? gunzipped(bytes, context) : bytes;
}

/** What follows `skip` bytes. With −1, the samples are the last `size` bytes. */
export function afterSkipping(bytes: Uint8Array, skip: string | undefined, size: number): Uint8Array {
  return bytes.subarray(
    skip === '-1' ? Math.max(0, bytes.length - size) : countFrom(skip ?? '0', 'count of bytes to skip'),
  );
}
