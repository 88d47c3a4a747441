import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { thinnestWall } from '../../kernels/geometry/meaning.ts';
import { slicedVolume, sliceSheet } from '../../kernels/slicing/slice.ts';
import { figure } from '../../kernels/support/text.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { solidInputs, sublevelIn } from '../solid-ports.ts';
import { sheetWarnings } from './sheet-warnings.ts';

const NOTABLE_ROUNDING = 0.05;

export const slice = defineNode({
  type: 'slice',
  version: 3,
  title: 'Slice',
  category: 'Output',
  help: 'Cuts the sheet into layers along z, straight from the field, with no mesh in between. Export writes the layers as contours, or as images for a resin printer.',
  converts: true,
  inputs: solidInputs,
  outputs: { slices: port(['slices'], 'The layers of the sheet.') },
  params: {
    layer: param.optionalNumber({
      label: 'Layer height',
      unit: 'mm',
      min: 1e-9,
      max: 1e9,
      unset: 'automatic',
      help: "The printer's layer height. Each layer is cut half way up. Left empty, layers are about as far apart as the samples within one, or closer in a flat part.",
    }),
    resolution: param.integer({
      label: 'Resolution',
      default: 200,
      min: 4,
      max: 8192,
      help: "Samples along the field's longest side, for the contours; a filled part gets no fewer than it was checked on. Images for a resin printer use the printer's own pixels.",
    }),
  },
  facts: {
    layers: { label: 'Layers' },
    layerHeight: { label: 'Layer height', unit: 'mm' },
    volume: { label: 'Volume', unit: 'mm³' },
    size: { label: 'Size', unit: 'mm' },
  },
  // The value carries the whole field.
  memoryOnly: true,
  run(inputs, { layer, resolution: given }, context) {
    const sublevel = sublevelIn(inputs, context);
    const { field, c, construction } = sublevel;
    const resolution = 'kind' in sublevel || field.kind === 'implicit' ? Math.max(given, ...field.shape) : given;
    const slices = sliceSheet({ field, c, construction, resolution }, layer, context.progress);
    const { layerHeight } = slices;
    for (const warning of sheetWarnings(field, c, resolution, 'resolution')) context.warn(...warning);
    const wall = thinnestWall(field, c);
    if (wall !== null && layer !== null && layer > wall) {
      context.warn(
        `Layers of ${figure(layer)} mm are thicker than the wall of about ${figure(wall)} mm, so level stretches of it may be lost. Choose a layer height of ${figure(wall / 2, 2)} mm or less.`,
        { label: 'Use that height', set: { slice: { layer: Number((wall / 2).toPrecision(2)) } } },
      );
    }
    const [height, stack] = [sidesOf(slices.box)[2], slices.areas.length * layerHeight];
    if (Math.abs(stack - height) > NOTABLE_ROUNDING * height) {
      context.warn(
        `The sheet is ${figure(height)} mm tall, but in whole layers it comes to ${figure(stack)} mm. Choose a smaller layer height.`,
      );
    }
    context.report({
      layers: slices.areas.length,
      layerHeight,
      volume: slicedVolume(slices),
      size: sidesOf(slices.box),
    });
    // The count that came with c is of the field that c was chosen for, and a term may have been changed since.
    const betti = 'kind' in sublevel ? sublevel.betti : field.kind === 'implicit' ? undefined : inputs.c?.betti;
    return { slices: { ...slices, ...(betti && { betti }) } };
  },
});
