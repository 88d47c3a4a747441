// SLC, the contour format of 3D Systems.

import type { Slices, Vec3 } from '../../kernels/values.ts';
import { type Content, Packer, sequence } from './content.ts';
import { encodedLayers, type Layer, lengthWriter, packedLength, stackBox } from './placed-layers.ts';

const RESERVED_BYTES = 256;
const NO_MORE_LAYERS = 0xffffffff;

function packLayer(layer: Layer): Uint8Array {
  const packer = new Packer(packedLength(layer, 8, 8)).f32(layer.bottom).u32(layer.loops.length);
  for (const { points } of layer.loops) {
    const gaps = 0;
    packer.u32(points.length / 2).u32(gaps);
    for (let i = 0; i < points.length; i++) packer.f32(points[i]);
  }
  return packer.bytes;
}

export function slcFile(slices: Slices, shift: Vec3): Content {
  const { min, max } = stackBox(slices, shift);
  const write = lengthWriter(slices);
  const extents = min.map((least, axis) => `${write(least)},${write(max[axis])}`).join(' ');
  const samplingTable = new Packer(17).u8(1).f32(min[2]).f32(slices.layerHeight).bytes;
  return sequence(
    `-SLCVER 2.0 -UNIT MM -TYPE PART -PACKAGE Porosheet -EXTENTS ${extents}\r\n\x1a`,
    new Uint8Array(RESERVED_BYTES),
    samplingTable,
    encodedLayers(slices, shift, packLayer),
    new Packer(8).f32(max[2]).u32(NO_MORE_LAYERS).bytes,
  );
}
