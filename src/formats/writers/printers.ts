import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { thinnestWall } from '../../kernels/geometry/meaning.ts';
import { standingSides, type Up } from '../../kernels/slicing/orientation.ts';
import type { Screen } from '../../kernels/slicing/raster.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Slices, Vec3 } from '../../kernels/values.ts';

/** A resin printer that shows each layer on a screen. */
export interface Printer {
  /** As PrusaSlicer names it. */
  readonly model: string;
  /** Along x and y. */
  readonly pixels: readonly [number, number];
  /** The screen's sides, then the tallest print, in mm. */
  readonly size: Vec3;
  /** Whether images are flipped in x. */
  readonly mirrored: boolean;
  /** Whether the rows of an image are counted along x, and its columns along y. */
  readonly portrait: boolean;
  /** Seconds of light for a layer and for the first layers, and seconds between layers. */
  readonly exposure: number;
  readonly firstExposure: number;
  readonly layerChange: number;
}

/** From PrusaSlicer's profiles, with the exposures for 0.05 mm layers of Prusament Tough. */
export const PRINTERS = {
  sl1: {
    model: 'SL1',
    pixels: [2560, 1440],
    size: [120.96, 68.04, 150],
    mirrored: true,
    portrait: true,
    exposure: 6,
    firstExposure: 35,
    layerChange: 5,
  },
  sl1s: {
    model: 'SL1S',
    pixels: [2560, 1620],
    size: [128, 81, 150],
    mirrored: true,
    portrait: true,
    exposure: 2,
    firstExposure: 25,
    layerChange: 2.5,
  },
} as const satisfies Record<string, Printer>;

export function screenOf({ pixels, size, mirrored, portrait }: Printer): Screen {
  const x = { axis: 0, pixels: pixels[0], pitch: ((mirrored ? -1 : 1) * size[0]) / pixels[0] } as const;
  const y = { axis: 1, pixels: pixels[1], pitch: ((portrait ? 1 : -1) * size[1]) / pixels[1] } as const;
  return portrait ? { columns: y, rows: x } : { columns: x, rows: y };
}

/** Those of the orientations in which a part on so many layers of plate fits the printer. Refuses one that fits in none. */
export function fittingUps(slices: Slices, { model, size }: Printer, ups: readonly Up[], plate: number): Up[] {
  const ways = ups.map((up) => {
    const [x, y, z] = standingSides(slices, up);
    const sides = [x, y, z + plate * slices.layerHeight];
    return { up, sides, scale: Math.min(...sides.map((side, axis) => size[axis] / side)) };
  });
  const fitting = ways.filter(({ scale }) => scale >= 1 - 1e-9);
  if (fitting.length > 0) return fitting.map(({ up }) => up);
  const { sides, scale } = ways.reduce((best, way) => (way.scale > best.scale ? way : best));
  const [part, room] = [sides, size].map((lengths) => lengths.map((length) => figure(length, 5)).join(' × '));
  throw new InputError(
    `The part${plate > 0 ? ' on its plate' : ''} is ${part} mm, larger than the ${room} mm of the ${model} printer. Scale it by ${figure(scale * 0.99, 3)} or less, or choose a larger printer.`,
  );
}

/** Across fewer pixels than this, a wall falls between the places where the field is taken, and is drawn too thin. */
const FEWEST_PIXELS = 2;

/** Refuses a part that is lost between the printer's pixels, and warns of a wall that is. */
export function checkDetail(
  { box, c, field }: Slices,
  { model, pixels, size }: Printer,
  warn: (text: string) => void,
): void {
  const pixel = Math.max(size[0] / pixels[0], size[1] / pixels[1]);
  const width = Math.max(...sidesOf(box).slice(0, 2));
  const ofPrinter = `${FEWEST_PIXELS} of the ${model} printer's pixels of ${figure(pixel)} mm`;
  if (width < FEWEST_PIXELS * pixel) {
    throw new InputError(
      `The part is ${figure(width)} mm wide, under ${ofPrinter}, so its images would be blank. Check the unit of the input, or scale the part up.`,
    );
  }
  const wall = thinnestWall(field, c);
  if (wall !== null && wall < FEWEST_PIXELS * pixel) {
    warn(
      `The wall of about ${figure(wall)} mm is under ${ofPrinter}, so the images lose some of it. Choose a wall of ${figure(FEWEST_PIXELS * pixel)} mm or more, or scale the part up.`,
    );
  }
}

/** Prusa's firmware takes layers up to `thinLayer` for 0.05 mm ones, and cuts longer exposures short. */
const PRUSA_FIRMWARE = { thinLayer: 0.0099, exposure: 60, firstExposure: 120 };

/** Refuses a job that a Prusa printer would print with other settings than it states. */
export function checkFirmware({ layerHeight }: Slices, printer: Printer): void {
  if (!Object.values(PRINTERS).some(({ model }) => model === printer.model)) return;
  if (Number(layerHeight.toPrecision(9)) <= PRUSA_FIRMWARE.thinLayer) {
    throw new InputError(
      `The ${printer.model} would print these layers of ${figure(layerHeight)} mm as 0.05 mm each, and so stretch the part. Set the layer height to 0.01 mm or more, for example 0.025 or 0.05.`,
    );
  }
  for (const name of ['exposure', 'firstExposure'] as const) {
    if (printer[name] <= PRUSA_FIRMWARE[name]) continue;
    throw new InputError(
      `The ${printer.model} would cut an exposure of ${figure(printer[name])} s down to ${PRUSA_FIRMWARE[name]} s. Set ${name} to that or less.`,
    );
  }
}
