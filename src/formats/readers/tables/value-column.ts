// The column that holds each voxel's value, should a table turn out to list voxels.

import { COMMA, parseDecimal } from '../decoding/decimal.ts';
import { cutShort, numberOrFault } from './table-faults.ts';
import type { Layout } from './table-layout.ts';
import type { Rows } from './table-rows.ts';

interface ValueColumn {
  add(rows: Rows): void;
  /** Throws the first fault, which does not matter to a table of points. */
  all(): Float64Array;
}

export function valueColumnOf(bytes: Uint8Array, layout: Layout, mostRows: number): ValueColumn | undefined {
  const { valueColumn: column, separator, start } = layout;
  if (column === undefined) return undefined;
  // Whole coordinates leave the decimal mark open, and the values may then have either.
  const mark = layout.mark ?? (separator !== COMMA && bytes.includes(COMMA, start) ? ',' : '.');
  const values = new Float64Array(mostRows);
  let count = 0;
  let fault: unknown;
  return {
    add(rows) {
      if (fault) return;
      try {
        if (column >= rows.width) throw cutShort(rows, 'value');
        const plain = parseDecimal(bytes, rows.starts[column], rows.ends[column], mark.charCodeAt(0));
        values[count++] = Number.isNaN(plain) ? numberOrFault(rows.cell(column), rows, mark) : plain;
      } catch (error) {
        fault = error;
      }
    },
    all() {
      if (fault) throw fault;
      return values.subarray(0, count);
    },
  };
}
