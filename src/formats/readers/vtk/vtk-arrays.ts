// The arrays of a VTK XML file: as text, in base64 or appended raw, and each way plain or in zlib blocks.

import { InputError } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import { joined, utf8 } from '../../encoding.ts';
import { unzlibbed } from '../decoding/inflate.ts';
import { typeNamed } from '../decoding/scalars.ts';
import type { Attributes } from '../decoding/xml.ts';
import { countFrom, damaged, quoted, type ReadContext, requireBytes } from '../reader.ts';
import { doublesOf, type Numbers, numbersIn } from '../volumes/array.ts';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGIT_VALUES = Int8Array.from({ length: 256 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));
const [SPACE, PADDING] = [32, 61];

export interface DataArray {
  readonly attributes: Attributes;
  text: string;
}

/** What the file says of all its arrays. */
export interface Storage {
  readonly file: Attributes;
  readonly appended?: { readonly bytes: Uint8Array; readonly isRaw: boolean };
}

/** Gives the next so many bytes. */
type Source = (length: number) => Uint8Array;

function rawSource(bytes: Uint8Array): Source {
  let at = 0;
  return (length) => {
    requireBytes(length, bytes.length - at, 'an array');
    return bytes.subarray(at, (at += length));
  };
}

/** An array's header may be coded apart from its data, so padding can come in the middle. */
function base64Source(text: Uint8Array): Source {
  const state = { at: 0, held: 0, bits: 0 };
  return (length) => {
    requireBytes(length, text.length - state.at, 'an array');
    const bytes = new Uint8Array(length);
    let { at, held, bits } = state;
    for (let out = 0; out < length; at++) {
      const digit = DIGIT_VALUES[text[at]];
      if (digit >= 0) {
        held = (held << 6) | digit;
        if ((bits += 6) >= 8) bytes[out++] = held >> (bits -= 8);
      } else if (text[at] === PADDING) bits = 0;
      else if (!(text[at] <= SPACE)) throw damaged('The base64 data of an array ends early');
    }
    Object.assign(state, { at, held, bits });
    return bytes;
  };
}

function sourceOf({ attributes, text }: DataArray, { appended }: Storage): Source {
  if (attributes.format === 'binary') return base64Source(utf8(text));
  if (attributes.format !== 'appended' || !appended) throw damaged('An array has no data');
  const bytes = appended.bytes.subarray(countFrom(attributes.offset?.trim(), 'offset of an array'));
  return appended.isRaw ? rawSource(bytes) : base64Source(bytes);
}

/** The `count` numbers of an array. */
export function numbersOf(array: DataArray, count: number, storage: Storage, context: ReadContext): Numbers {
  if (array.attributes.format === 'ascii') return numbersIn(utf8(array.text), count, context);
  const { byte_order: order, header_type: wordName = 'UInt32', compressor } = storage.file;
  const [type, word] = [array.attributes.type, wordName].map((name) => typeNamed(name, order !== 'BigEndian'));
  if (count === 0) return { type, bytes: new Uint8Array() };
  const take = sourceOf(array, storage);
  const words = (length: number) => doublesOf({ type: word, bytes: take(length * word.size) });
  const checkSize = (size: number) => {
    if (size !== count * type.size)
      throw damaged(`An array has ${counted(size, 'byte')}, where ${counted(count, 'number')} belong`);
  };
  if (!compressor) {
    checkSize(words(1)[0]);
    return { type, bytes: take(count * type.size) };
  }
  if (compressor !== 'vtkZLibDataCompressor')
    throw new InputError(`The compressor ${quoted(compressor)} is not read. Save the file with ZLib, or uncompressed.`);
  const [blocks, blockSize, lastSize] = words(3);
  if (!Number.isInteger(blocks) || blocks < 1) throw damaged('A compressed array has no blocks');
  checkSize((blocks - 1) * blockSize + (lastSize || blockSize));
  const parts = Array.from(words(blocks), (packed, block) => {
    context.progress(block / blocks);
    return unzlibbed(take(packed), (block === blocks - 1 && lastSize) || blockSize, { ...context, progress() {} });
  });
  return { type, bytes: joined(parts) };
}
