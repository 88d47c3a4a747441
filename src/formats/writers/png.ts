// Layers as 8-bit grey PNG. A general encoder would spend most of an export searching four million pixels a layer
// for matches, so the pixels are coded as runs instead.

import { deflateRuns } from '../../kernels/deflating/runs.ts';
import type { Stack } from '../../kernels/printing/stack.ts';
import type { Screen } from '../../kernels/slicing/raster.ts';
import { batchSize } from '../../kernels/slicing/section.ts';
import { withArena } from '../../kernels/wasm/arena.ts';
import { joined, latin1 } from '../encoding.ts';
import { densityChunk, pngChunk, sidesChunk } from '../png-chunks.ts';
import { PNG_SIGNATURE } from '../signatures.ts';

const EIGHT_BIT_GREY = [8, 0, 0, 0, 0];

function pngOf({ columns, rows }: Screen, stream: Uint8Array): Uint8Array {
  return joined([
    latin1(PNG_SIGNATURE),
    sidesChunk('IHDR', [columns.pixels, rows.pixels], ...EIGHT_BIT_GREY),
    densityChunk([columns, rows].map(({ pitch }) => 1000 / Math.abs(pitch))),
    pngChunk('IDAT', stream),
    pngChunk('IEND', new Uint8Array()),
  ]);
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
