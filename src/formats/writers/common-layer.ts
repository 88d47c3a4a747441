// CLI, the Common Layer Interface. A layer's z is its top.

import type { Slices, Vec3 } from '../../kernels/values.ts';
import { utf8 } from '../encoding.ts';
import { type Content, Packer, sequence } from './content.ts';
import { encodedLayers, type Layer, lengthWriter, packedLength, pointList, stackBox } from './placed-layers.ts';

const [LAYER_COMMAND, POLYLINE_COMMAND] = [127, 130];
const PART_ID = 1;

function packLayer(layer: Layer): Uint8Array {
  const packer = new Packer(packedLength(layer, 6, 14)).u16(LAYER_COMMAND).f32(layer.top);
  for (const { points, isHole } of layer.loops) {
    const [direction, count] = [Number(!isHole), points.length / 2];
    packer.u16(POLYLINE_COMMAND).u32(PART_ID).u32(direction).u32(count);
    for (let i = 0; i < points.length; i++) packer.f32(points[i]);
  }
  return packer.bytes;
}

function spellLayer({ top, loops }: Layer, write: (length: number) => string): Uint8Array {
  const polylines = loops.map(
    ({ points, isHole }) =>
      `$$POLYLINE/${PART_ID},${Number(!isHole)},${points.length / 2},${pointList(points, write, ',')}\n`,
  );
  return utf8(`$$LAYER/${write(top)}\n${polylines.join('')}`);
}

export function commonLayerFile(slices: Slices, shift: Vec3, binary: boolean): Content {
  const { min, max } = stackBox(slices, shift);
  const write = lengthWriter(slices);
  const encode = binary ? packLayer : (layer: Layer) => spellLayer(layer, write);
  // A layer reaches down to the one before, so a part that does not stand on z = 0 starts with an empty one.
  const base = min[2] === 0 ? [] : [encode({ index: -1, bottom: min[2], top: min[2], loops: [] })];
  const header = [
    '$$HEADERSTART',
    binary ? '$$BINARY' : '$$ASCII',
    '$$UNITS/1.0',
    '$$VERSION/200',
    `$$DIMENSION/${[...min, ...max].map(write).join(',')}`,
    `$$LAYERS/${base.length + slices.areas.length}`,
    '$$HEADEREND',
  ].join('\n');
  const geometry = sequence(...base, encodedLayers(slices, shift, encode));
  return binary ? sequence(header, geometry) : sequence(header, '\n$$GEOMETRYSTART\n', geometry, '$$GEOMETRYEND\n');
}
