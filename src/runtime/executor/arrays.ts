// The typed arrays inside values, which are otherwise small trees of plain data.

export const ARRAY_TYPES = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};

export type TypedArray = InstanceType<(typeof ARRAY_TYPES)[keyof typeof ARRAY_TYPES]>;

/** A copy of the tree with each typed array replaced. */
export function mapArrays<T>(value: T, replace: (array: TypedArray) => unknown): T {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return replace(value as unknown as TypedArray) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapArrays(item, replace)) as T;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapArrays<unknown>(item, replace)])) as T;
}

function arraysIn(value: unknown): TypedArray[] {
  const arrays: TypedArray[] = [];
  mapArrays(value, (array) => arrays.push(array));
  return arrays;
}

export function byteSizeOf(value: unknown): number {
  return arraysIn(value).reduce((sum, array) => sum + array.byteLength, 0);
}

// Node's Buffer is a Uint8Array whose own `slice` does not copy.
const copyArray = (array: TypedArray) => (array instanceof Uint8Array ? new Uint8Array(array) : array.slice());

/** Typed arrays cannot be frozen, so a cached value stays as it is by being handed out only as a copy. */
export function copyOf<T>(value: T): T {
  return mapArrays(value, copyArray);
}

/** Readies a value to be moved to another thread. Only an array that is part of a larger buffer is copied. */
export function movable<T>(value: T): [T, ArrayBuffer[]] {
  const whole = mapArrays(value, (array) => (array.byteLength === array.buffer.byteLength ? array : copyArray(array)));
  return [whole, [...new Set(arraysIn(whole).map((array) => array.buffer))]];
}
