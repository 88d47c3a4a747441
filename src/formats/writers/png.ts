// Layers as 8-bit grey PNG. A general encoder would spend most of an export searching four million pixels a layer
// for matches, so the pixels are coded as runs instead.

import { deflateRuns } from '../../kernels/deflating/runs.ts';
import type { Stack } from '../../kernels/printing/stack.ts';
import type { Screen } from '../../kernels/slicing/raster.ts';
import { batchSize } from '../../kernels/slicing/section.ts';
import { withArena } from '../../kernels/wasm/arena.ts';
import { crc32 } from '../crc32.ts';
import { latin1, utf8 } from '../encoding.ts';
import { PNG_SIGNATURE } from '../signatures.ts';
import { lengthOf } from './content.ts';

const SIGNATURE = latin1(PNG_SIGNATURE);
const EIGHT_BIT_GREY = [8, 0, 0, 0, 0];
const PER_METRE = 1;

function bigEndian(...numbers: number[]): number[] {
  return numbers.flatMap((n) => [n >>> 24, (n >>> 16) & 255, (n >>> 8) & 255, n & 255]);
}

function pngOf({ columns, rows }: Screen, stream: Uint8Array): Uint8Array {
  const densities = [columns, rows].map(({ pitch }) => Math.round(1000 / Math.abs(pitch)));
  const chunks = {
    IHDR: Uint8Array.of(...bigEndian(columns.pixels, rows.pixels), ...EIGHT_BIT_GREY),
    pHYs: Uint8Array.of(...bigEndian(...densities), PER_METRE),
    IDAT: stream,
    IEND: new Uint8Array(),
  };
  const png = new Uint8Array(SIGNATURE.length + lengthOf(Object.values(chunks)) + 12 * Object.keys(chunks).length);
  png.set(SIGNATURE);
  let at = SIGNATURE.length;
  for (const [type, data] of Object.entries(chunks)) {
    const end = at + 8 + data.length;
    png.set([...bigEndian(data.length), ...utf8(type)], at);
    png.set(data, at + 8);
    png.set(bigEndian(crc32(png.subarray(at + 4, end))), end);
    at = end + 4;
  }
  return png;
}

/** The PNG file of each of the layers, drawn a few at a time. */
export function* layerPngs(stack: Stack, screen: Screen, layers: readonly number[]): Generator<Uint8Array> {
  const size = withArena((arena) => batchSize(arena, screen.columns.pixels * screen.rows.pixels));
  for (let i = 0; i < layers.length; i += size) {
    yield* withArena((arena) => {
      const images = stack.raster.onScreen(arena, stack.draw(arena, layers.slice(i, i + size)));
      return deflateRuns(arena, images).map((stream) => pngOf(screen, stream));
    });
  }
}
