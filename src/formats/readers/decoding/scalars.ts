// Binary numbers, named as NumPy names them: a kind (signed, unsigned, float) and a size in bytes.

import { InputError } from '../../../kernels/support/errors.ts';
import { quoted } from '../reader.ts';

type Getter = (view: DataView, at: number, little: boolean) => number;

function getFloat16(view: DataView, at: number, little: boolean): number {
  const bits = view.getUint16(at, little);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

const GETTERS: Readonly<Record<string, Getter>> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: getFloat16,
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export interface ScalarType {
  readonly size: number;
  readonly little: boolean;
  readonly get: Getter;
}

/** The type with a code such as `f4`, if there is one. */
export function scalarType(code: string, little: boolean): ScalarType | undefined {
  return Object.hasOwn(GETTERS, code) ? { size: Number(code[1]), little, get: GETTERS[code] } : undefined;
}

export const DOUBLE: ScalarType = { size: 8, little: true, get: GETTERS.f8 };

const C_TYPES = new Map(
  Object.entries({ char: 'i1', short: 'i2', int: 'i4', long: 'i8', longlong: 'i8', float: 'f4', double: 'f8' }),
);

/** The type that a header names as C does, such as "unsigned short", or by its bits, such as "UInt16". */
export function typeNamed(name = '', little: boolean): ScalarType {
  const plain = name
    .toLowerCase()
    .replaceAll(/_t$|[\s_]/g, '')
    .replace(/(?<=short|long)int$/, '');
  const [, sign = '', kind = '', bits] = /^(unsigned|signed|u)?([a-z]+)(\d+)?$/.exec(plain) ?? [];
  const code =
    (bits && (kind === 'int' || kind === 'float')
      ? `${kind[0]}${Number(bits) / 8}`
      : C_TYPES.get(kind + (bits ?? ''))) ?? '';
  const type = scalarType(sign.startsWith('u') ? code.replace('i', 'u') : code, little);
  if (type) return type;
  throw new InputError(`The header has the unknown type ${quoted(name)}. Save the data as integers or floats.`);
}

/** Numbers `stride` bytes apart. */
export interface Run {
  readonly type: ScalarType;
  readonly offset: number;
  readonly stride: number;
}

/** Copies `count` numbers to every `step`-th place of `out`. */
export function copyRun(view: DataView, run: Run, count: number, out: Float64Array, step = 1): void {
  const { offset, stride } = run;
  const { get, little } = run.type;
  // The commonest types get loops of their own, free of a call for each number.
  if (get === GETTERS.f4) for (let i = 0; i < count; i++) out[i * step] = view.getFloat32(offset + i * stride, little);
  else if (get === GETTERS.u1) for (let i = 0; i < count; i++) out[i * step] = view.getUint8(offset + i * stride);
  else for (let i = 0; i < count; i++) out[i * step] = get(view, offset + i * stride, little);
}
