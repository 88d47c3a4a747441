// What a TIFF's description says of its images: which are slices, channels and times, and how large a voxel is.

import { InputError } from '../../../kernels/support/errors.ts';
import { utf8 } from '../../encoding.ts';
import { type Attributes, walkXml } from '../decoding/xml.ts';
import type { ReadContext, Spacing } from '../reader.ts';
import { product } from '../volumes/array.ts';
import { millimetresIn, spacingOf, spacingOfDensity } from '../volumes/spacing.ts';
import { channelAmong, warnOfTimes } from '../volumes/volume.ts';
import type { Directory } from './tiff-directory.ts';
import type { Page } from './tiff-page.ts';

/** More images than this along a lone axis of channels are slices that were labelled wrongly. */
const MOST_CHANNELS = 4;
/** By the value of the resolution unit's tag. */
const MILLIMETRES = [undefined, undefined, 25.4, 10, 1, 0.001];

type Role = 'z' | 'c' | 't';
/** Fastest first. */
type Axes = readonly (readonly [role: Role, size: number])[];
/** Which of the file's images lies where. */
type Plane = Readonly<Record<Role | 'image', number>>;

export interface Description {
  /** How many images it promises. */
  readonly count: number;
  readonly axes: Axes;
  /** Where the file lists its images one by one. */
  readonly planes?: readonly Plane[];
  /** Whether further images are of another scan. */
  readonly isOneOfMany?: boolean;
  readonly spacing?: Spacing;
}

const ofAxes = (axes: Axes) => ({ axes, count: product(axes.map(([, size]) => size)) });

function pixelSpacing(
  directory: Directory,
  units: readonly (string | undefined)[] = [],
  depth?: number,
): Spacing | undefined {
  const [x, y] = (['xResolution', 'yResolution'] as const).map((tag) => directory.fraction(tag));
  const named = units.map(millimetresIn);
  if (named[0]) return spacingOf([1 / x, 1 / y, depth], named);
  const unit = MILLIMETRES[directory.number('resolutionUnit') ?? 2];
  if (unit) return x === 1 && y === 1 && unit > 1 ? undefined : spacingOfDensity(x / unit, y / unit);
  return depth === undefined ? undefined : spacingOf([1 / x, 1 / y, depth], undefined);
}

function fromImageJ(text: string, directory: Directory): Description {
  const value = (key: string) => new RegExp(`^${key}=(.*)`, 'm').exec(text)?.[1];
  const [images, c, z, t] = ['images', 'channels', 'slices', 'frames'].map((key) =>
    Math.max(1, Math.floor(Number(value(key))) || 1),
  );
  const axes: Axes =
    c * z * t === images || images === 1
      ? [
          ['c', c],
          ['z', z],
          ['t', t],
        ]
      : [['z', images]];
  const depth = value('spacing');
  return {
    ...ofAxes(axes),
    spacing: pixelSpacing(directory, ['unit', 'yunit', 'zunit'].map(value), depth ? Number(depth) : undefined),
  };
}

/** tifffile gives the shape of the whole array, slowest axis first, and may label the axes. */
function fromTifffile(text: string, directory: Directory, page: Page, context: ReadContext): Description {
  const shape = /(?:"shape": *\[|^shape=\()([\d, ]*)/.exec(text)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const labels = /"axes": *"(\w+)"/.exec(text)?.[1].toUpperCase() ?? '';
  const all = shape
    .map((size, i) => ({ size, label: labels.length === shape.length ? labels[i] : 'Q' }))
    .filter(({ size }) => size > 1);
  const outer = [...all];
  for (let inPage = 1; inPage < page.width * page.height * page.channels && outer.length > 0;)
    inPage *= outer.pop()?.size ?? 1;
  const last = all.at(-1);
  if (
    last &&
    page.channels === 1 &&
    all.length > 3 &&
    (/[CS]/.test(last.label) || (last.label === 'Q' && last.size <= MOST_CHANNELS))
  ) {
    throw new InputError(
      `The array of ${shape.join(' × ')} has its channels where the pages have their columns. Save one channel, with the axes ZYX.`,
    );
  }
  const order = all
    .map(({ label }) => label)
    .join('')
    .replaceAll(/[^XYZ]/g, '');
  if (order.length === 3 && order !== 'ZYX')
    context.warn(
      `The axes are labelled ${order}, but were read as ZYX, which turns or mirrors the part. Save the array in that order.`,
    );
  const unlabelled = outer.filter(({ label }) => !/[CSET]/.test(label));
  const depth = unlabelled.find(({ label }) => label === 'Z') ?? unlabelled.toSorted((a, b) => b.size - a.size)[0];
  const axes = outer
    .map((axis): Axes[number] => [axis === depth ? 'z' : axis.label === 'T' ? 't' : 'c', axis.size])
    .reverse();
  const [unit, step] = [/"unit": *"([^"]*)"/, /"spacing": *([\d.e+-]+)/].map((pattern) => pattern.exec(text)?.[1]);
  return { ...ofAxes(axes), spacing: pixelSpacing(directory, [unit], step ? Number(step) : undefined) };
}

async function fromOme(text: string, directory: Directory, page: Page): Promise<Description> {
  const [images, blocks] = [[] as Attributes[], [] as { attributes: Attributes; file?: string }[]];
  let [own, within]: (string | undefined)[] = [];
  await walkXml(utf8(text), {
    open(name, attributes) {
      within = name;
      if (name === 'OME') own = attributes.UUID;
      else if (name === 'Pixels') images.push(attributes);
      else if (name === 'TiffData' && images.length === 1) blocks.push({ attributes });
    },
    text(content) {
      if (within === 'UUID' && images.length === 1 && blocks.length > 0)
        blocks[blocks.length - 1].file ??= content.trim();
    },
  });
  const [pixels = {}] = images;
  const sizeOf = (role: Role) =>
    Math.max(1, Math.floor(Number(pixels[`Size${role.toUpperCase()}`]) / (role === 'c' ? page.channels : 1)) || 1);
  const roles = (pixels.DimensionOrder ?? 'XYZCT').toLowerCase().match(/[zct]/g) ?? [];
  const whole = ofAxes((roles as Role[]).map((role) => [role, sizeOf(role)]));
  const steps = ['X', 'Y', 'Z'].map((axis) => Number(pixels[`PhysicalSize${axis}`]));
  const units = ['X', 'Y', 'Z'].map((axis) => millimetresIn(pixels[`PhysicalSize${axis}Unit`] ?? 'um'));
  const spacing = spacingOf(steps, units) ?? pixelSpacing(directory);
  const isOneOfMany = images.length > 1 && whole.count > 1;
  const here = blocks.filter(({ file }) => !file || !own || file === own).map(({ attributes }) => attributes);
  if (blocks.length < 2 || here.length === 0 || here.some(({ PlaneCount = '1' }) => PlaneCount !== '1')) {
    // One block for each file of a set: this file's images are then only some of the whole.
    const count = here.length === 1 && blocks.length > 1 ? Number(here[0].PlaneCount) || whole.count : whole.count;
    return { axes: whole.axes, count, isOneOfMany, spacing };
  }
  const planes = here.map(({ IFD, FirstZ, FirstC, FirstT }) => {
    const [image, z, c, t] = [IFD, FirstZ, FirstC, FirstT].map((index) => Math.max(0, Math.floor(Number(index)) || 0));
    return { image, z, c, t };
  });
  const count = planes.reduce((most, { image }) => Math.max(most, image + 1), 0);
  return { axes: whole.axes, count, planes, isOneOfMany, spacing };
}

export async function descriptionOf(directory: Directory, page: Page, context: ReadContext): Promise<Description> {
  const text = directory.text('description');
  if (text.startsWith('ImageJ=')) return fromImageJ(text, directory);
  if (/^\s*<[^]*<(\w+:)?Pixels\s/.test(text) && text.includes('OME')) return fromOme(text, directory, page);
  if (/^\{[^]*"shape":|^shape=\(/.test(text)) return fromTifffile(text, directory, page, context);
  return { ...ofAxes([]), spacing: pixelSpacing(directory) };
}

function planeAt(image: number, axes: Axes): Plane {
  const plane = { image, z: 0, c: 0, t: 0 };
  const strides = { z: 1, c: 1, t: 1 };
  let rest = image;
  for (const [role, size] of axes) {
    plane[role] += strides[role] * (rest % size);
    strides[role] *= size;
    rest = Math.floor(rest / size);
  }
  return plane;
}

/** Which of a file's `held` images are the slices of one channel at one time, from the bottom up. */
export function slicesAmong(held: number, description: Description, alone: boolean, context: ReadContext): number[] {
  const { count, axes, isOneOfMany } = description;
  const first = (length: number) => Array.from({ length }, (_, image) => image);
  const isPlain = !isOneOfMany && axes.every(([role, size]) => role === 'z' || size === 1);
  // A slice that was saved from a stack may still carry the stack's description.
  if (count > held || (isPlain && (held > count || !description.planes))) return first(held);
  if (held > count)
    context.warn(`The file holds ${held} images, of several scans. Only the ${count} of the first were read.`);
  const planes = description.planes ?? first(count).map((image) => planeAt(image, axes));
  const [z, c, t] = (['z', 'c', 't'] as const).map((role) =>
    [...new Set(planes.map((plane) => plane[role]))].sort((a, b) => a - b),
  );
  const along =
    z.length > 1
      ? 'z'
      : t.length > 1
        ? 't'
        : alone && c.length > MOST_CHANNELS && context.channel === undefined
          ? 'c'
          : 'z';
  if (along !== 'z') {
    context.warn(
      `The images are labelled as ${along === 'c' ? `${c.length} channels` : `${t.length} times`}, but were read as slices. Check that they are.`,
    );
  }
  if (along !== 't') warnOfTimes(t.length, context);
  const channel = along === 'c' ? undefined : c[channelAmong(c.length, context)];
  return planes
    .filter((plane) => (along === 't' || plane.t === t[0]) && (along === 'c' || plane.c === channel))
    .sort((a, b) => a[along] - b[along])
    .map(({ image }) => image);
}
