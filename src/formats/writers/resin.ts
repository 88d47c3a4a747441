// Archives of layer images for resin printers: a plain zip, and Prusa's SL1.

import { type Setup, Stack } from '../../kernels/printing/stack.ts';
import type { Screen } from '../../kernels/slicing/raster.ts';
import { slicedVolume } from '../../kernels/slicing/slice.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted, figure } from '../../kernels/support/text.ts';
import type { Slices } from '../../kernels/values.ts';
import { type Content, series } from './content.ts';
import { layerPngs } from './png.ts';
import type { Printer } from './printers.ts';
import { entryOverhead, storedEntry, textEntry, type ZipEntry, zipPieces } from './zip.ts';

/** The layers over which the exposure falls from that of the first layers to that of the rest. */
const FADE_LAYERS = 10;
/** What a zip holds without its 64-bit extension, which printers do not read. */
const MOST_ZIP_ENTRIES = 0xffff;
const MOST_ZIP_BYTES = 0xffffffff;

function checkZipBytes(bytes: number): void {
  if (bytes < MOST_ZIP_BYTES) return;
  throw new InputError(
    'The archive would hold more than 4 GiB, the most that a printer reads. Use fewer layers, or another format.',
  );
}

function imageArchive(stack: Stack, screen: Screen, prefix: string, texts: Record<string, string>): Content {
  const { layers } = stack;
  const most = MOST_ZIP_ENTRIES - Object.keys(texts).length - 1;
  if (layers > most) {
    throw new InputError(
      `${counted(layers, 'layer')} are more than the ${figure(most)} that a zip holds. Choose a greater layer height.`,
    );
  }
  const images = series(layers, (wanted) => layerPngs(stack, screen, wanted));
  const nameOf = (layer: number) => `${prefix}${String(layer).padStart(5, '0')}.png`;
  function* entries(): Generator<ZipEntry> {
    for (const [name, text] of Object.entries(texts)) yield textEntry(name, text);
    let layer = 0;
    for (const png of images.pieces()) yield storedEntry(nameOf(layer++), png);
  }
  return {
    size() {
      const bytes = images.size() + layers * entryOverhead(nameOf(0)) + Object.values(texts).join('').length;
      checkZipBytes(bytes);
      return bytes;
    },
    *pieces() {
      let written = 0;
      for (const piece of zipPieces(entries())) {
        checkZipBytes((written += piece.length));
        yield piece;
      }
    },
  };
}

/** Images of the layers, and a note of their scale. */
export function pngZipFile(slices: Slices, { pixels, size, mirrored }: Printer, setup: Setup): Content {
  const stack = new Stack(slices, setup);
  const scale = {
    unit: 'mm',
    layers: stack.layers,
    layerHeight: slices.layerHeight,
    pixels,
    pixelSize: pixels.map((count, axis) => size[axis] / count),
    mirrored,
  };
  return imageArchive(stack, setup.screen, 'layer', {
    'layers.json': `${JSON.stringify(scale)}\n`,
  });
}

function iniOf(settings: Record<string, string | number>): string {
  return Object.entries(settings)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');
}

/** `title` names the job, and is cut down to what is safe in a file name and a setting. */
export function sl1File(slices: Slices, printer: Printer, setup: Setup, title: string): Content {
  const { model, pixels, size, exposure, firstExposure, layerChange } = printer;
  const stack = new Stack(slices, setup);
  const { layers } = stack;
  const layerHeight = Number(slices.layerHeight.toPrecision(9));
  const jobDir = title.replaceAll(/[^\w-]/g, '_');
  const fading = ((firstExposure - exposure) * Math.min(layers, FADE_LAYERS)) / 2;
  const config = {
    action: 'print',
    expTime: exposure,
    expTimeFirst: firstExposure,
    expUserProfile: 0,
    fileCreationTimestamp: new Date().toISOString().replace(/T(.{8}).*/, ' at $1 UTC'),
    hollow: 0,
    jobDir,
    layerHeight,
    materialName: 'Unspecified',
    numFade: FADE_LAYERS,
    numFast: layers,
    numSlow: 0,
    printProfile: 'Porosheet',
    printTime: Math.round(layers * (exposure + layerChange) + fading),
    printerModel: model,
    printerProfile: model,
    printerVariant: 'default',
    prusaSlicerVersion: 'Porosheet',
    usedMaterial: ((slicedVolume(slices) + setup.addedVolume) / 1000).toFixed(6),
  };
  const profile = {
    bed_shape: `0x0,${size[0]}x0,${size[0]}x${size[1]},0x${size[1]}`,
    display_height: size[1],
    display_mirror_x: Number(printer.mirrored),
    display_mirror_y: 0,
    display_orientation: printer.portrait ? 'portrait' : 'landscape',
    display_pixels_x: pixels[0],
    display_pixels_y: pixels[1],
    display_width: size[0],
    exposure_time: exposure,
    faded_layers: FADE_LAYERS,
    initial_exposure_time: firstExposure,
    initial_layer_height: layerHeight,
    layer_height: layerHeight,
    max_print_height: size[2],
    printer_technology: 'SLA',
  };
  return imageArchive(stack, setup.screen, jobDir, { 'config.ini': iniOf(config), 'prusaslicer.ini': iniOf(profile) });
}
