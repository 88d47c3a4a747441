// The parameters of Export that describe a resin printer.

import { extensionsWith } from '../../formats/write.ts';
import { type Printer, PRINTERS } from '../../formats/writers/printers.ts';
import { extensionOf } from '../../kernels/support/text.ts';
import type { ParamValuesOf } from '../../runtime/node.ts';
import { param, type ParamValues } from '../../runtime/params.ts';

/** The condition that the file has one of these extensions. */
export function endsIn(...extensions: string[]): (params: ParamValues) => boolean {
  return ({ file }) => typeof file === 'string' && extensions.includes(extensionOf(file));
}

const isSl1 = endsIn('.sl1', '.sl1s');
export const isResin = endsIn(...extensionsWith('resin'));
const isCustom = (params: ParamValues) => isResin(params) && params.printer === 'custom';

const pixelCount = (label: string, count: number, help: string) =>
  param.integer({ label, default: count, min: 16, max: 16384, when: isCustom, help });
const length = (label: string, mm: number, help: string) =>
  param.number({ label, default: mm, unit: 'mm', min: 0.01, max: 10000, when: isCustom, help });
const seconds = (label: string, max: number, help: string) =>
  param.optionalNumber({ label, unit: 's', min: 0.1, max, unset: 'usual for the printer', when: isSl1, help });

const { pixels, size } = PRINTERS.sl1s;

export const printerParams = {
  printer: param.choice({
    label: 'Printer',
    default: 'auto',
    options: { auto: 'By extension', sl1: 'Prusa SL1', sl1s: 'Prusa SL1S', custom: 'Custom' },
    when: isResin,
    help: 'The resin printer whose pixels the images have. By extension, it is the SL1 for .sl1, and the SL1S for .sl1s and .zip.',
  }),
  pixelsX: pixelCount('Pixels in x', pixels[0], "Pixels across the custom printer's screen."),
  pixelsY: pixelCount('Pixels in y', pixels[1], "Pixels down the custom printer's screen."),
  screenX: length('Screen in x', size[0], "The width of the custom printer's screen."),
  screenY: length('Screen in y', size[1], "The depth of the custom printer's screen."),
  maxHeight: length('Tallest print', size[2], 'The greatest height that the custom printer builds.'),
  mirror: param.flag({
    label: 'Mirror in x',
    default: false,
    when: (params) => isCustom(params) || endsIn('.zip')(params),
    help: 'Flips the images left to right, as most printers that light the resin from below need. An SL1 archive for a Prusa printer is always flipped.',
  }),
  exposure: seconds('Exposure', 120, 'Seconds of light for each layer. It depends on the resin and the layer height.'),
  firstExposure: seconds(
    'First exposure',
    300,
    'Seconds of light for the first layers, which hold on to the platform.',
  ),
};

export function printerFor(file: string, params: ParamValuesOf<typeof printerParams>): Printer {
  const name = params.printer === 'auto' ? (extensionOf(file) === '.sl1' ? 'sl1' : 'sl1s') : params.printer;
  const printer: Printer =
    name === 'custom'
      ? {
          ...PRINTERS.sl1s,
          model: 'custom',
          pixels: [params.pixelsX, params.pixelsY],
          size: [params.screenX, params.screenY, params.maxHeight],
          mirrored: params.mirror,
          portrait: false,
        }
      : PRINTERS[name];
  return {
    ...printer,
    // A zip shows the layers as they are seen from above, whatever the printer.
    ...(extensionOf(file) === '.zip' && { portrait: false, mirrored: params.mirror }),
    exposure: params.exposure ?? printer.exposure,
    firstExposure: params.firstExposure ?? printer.firstExposure,
  };
}
