// One SVG with a group a layer. The address `sheet.svg#layer12` shows that layer alone.

import type { Slices, Vec3 } from '../../kernels/values.ts';
import { utf8 } from '../encoding.ts';
import { type Content, sequence } from './content.ts';
import { encodedLayers, type Layer, lengthWriter, pointList, stackBox } from './placed-layers.ts';

export function svgFile(slices: Slices, shift: Vec3): Content {
  const { min, max } = stackBox(slices, shift);
  const write = lengthWriter(slices);
  const [width, height] = [0, 1].map((axis) => write(max[axis] - min[axis]));
  const group = ({ index, bottom, loops }: Layer) => {
    const outline = loops.map(({ points }) => `M${pointList(points.subarray(0, -2), write, ' ')}Z`).join('\n');
    const attributes = `id="layer${index}" inkscape:groupmode="layer" data-z="${write(bottom)}" transform="scale(1,-1)"`;
    return utf8(`<g ${attributes}>${outline && `<path d="${outline}"/>`}</g>\n`);
  };
  return sequence(
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"',
    ` width="${width}mm" height="${height}mm" viewBox="${write(min[0])} ${write(-max[1])} ${width} ${height}"`,
    ` data-layer-height="${slices.layerHeight}">\n`,
    '<style>svg:has(:target) g:not(:target) { display: none }</style>\n',
    encodedLayers(slices, shift, group),
    '</svg>\n',
  );
}
