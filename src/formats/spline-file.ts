// Porosheet's own file of a spline. docs/input-formats.md gives the layout.

import { countOf, sidesOf, vec3 } from '../kernels/geometry/lattice.ts';
import { isInMillimetres } from '../kernels/geometry/meaning.ts';
import { InputError } from '../kernels/support/errors.ts';
import { checkLimit } from '../kernels/support/limits.ts';
import type { Box, Provenance, Spline } from '../kernels/values.ts';
import { crc32 } from './crc32.ts';
import { latin1, viewOf } from './encoding.ts';
import { damaged, requireBytes } from './readers/reader.ts';

export const SPLINE_SIGNATURE = '\x89PSPL\r\n\x1a';
const VERSION = 1;
const [VERSION_AT, SHAPE_AT, MEASURES_AT, CONTROLS_AT] = [8, 12, 24, 152];
const STEPS = ['distance', 'control', 'sample'] as const;
const CHUNK_CONTROLS = 2 ** 20;

const cornersOf = (box?: Box): number[] => (box ? [...box.min, ...box.max] : Array<number>(6).fill(NaN));

function headerOf(spline: Spline): Uint8Array {
  const { shape, box } = spline;
  // In the file, a surface's box says that the controls are distances.
  const provenance = isInMillimetres(spline) ? spline.provenance : undefined;
  const header = new Uint8Array(CONTROLS_AT);
  const view = viewOf(header);
  header.set(latin1(SPLINE_SIGNATURE));
  view.setUint32(VERSION_AT, VERSION, true);
  shape.forEach((side, axis) => view.setUint32(SHAPE_AT + 4 * axis, side, true));
  const steps = STEPS.map((name) => provenance?.steps[name]);
  const measures = [...cornersOf(box), ...cornersOf(provenance?.surfaceBox), provenance?.points, ...steps];
  measures.forEach((measure, i) => view.setFloat64(MEASURES_AT + 8 * i, measure ?? NaN, true));
  return header;
}

export function* splineChunks(spline: Spline): Generator<Uint8Array> {
  const header = headerOf(spline);
  let crc = crc32(header);
  yield header;
  for (let at = 0; at < spline.controls.length; at += CHUNK_CONTROLS) {
    const chunk = new Uint8Array(spline.controls.slice(at, at + CHUNK_CONTROLS).buffer);
    crc = crc32(chunk, crc);
    yield chunk;
  }
  yield new Uint8Array(Uint32Array.of(crc).buffer);
}

function measuresIn(view: DataView): { box: Box; provenance?: Provenance } {
  const measure = (i: number) => view.getFloat64(MEASURES_AT + 8 * i, true);
  const boxAt = (i: number) => ({ min: vec3((axis) => measure(i + axis)), max: vec3((axis) => measure(i + 3 + axis)) });
  const [box, surfaceBox] = [boxAt(0), boxAt(6)];
  if (!sidesOf(box).every((side) => side > 0 && side < Infinity)) throw damaged("The spline's box has no volume");
  if (!cornersOf(surfaceBox).every(Number.isFinite)) return { box };
  const steps = STEPS.map((name, i) => [name, measure(13 + i)] as const).filter(([, step]) => Number.isFinite(step));
  const points = Number.isFinite(measure(12)) ? measure(12) : null;
  return { box, provenance: { surfaceBox, points, steps: Object.fromEntries(steps) } };
}

export function readSpline(bytes: Uint8Array): Spline {
  const view = viewOf(bytes);
  const version = bytes.length < SHAPE_AT ? VERSION : view.getUint32(VERSION_AT, true);
  if (version > VERSION) {
    throw new InputError(
      `This spline file has format version ${version}, made by a newer Porosheet; this one reads up to version ${VERSION}. Update Porosheet.`,
    );
  }
  requireBytes(CONTROLS_AT, bytes.length, "the spline's header");
  const shape = vec3((axis) => view.getUint32(SHAPE_AT + 4 * axis, true));
  const end = CONTROLS_AT + 4 * countOf(shape);
  requireBytes(end + 4, bytes.length, `a spline of ${shape.join(' × ')} controls`);
  checkLimit('samples', countOf(shape), 'Fit the spline with fewer controls.');
  if (end + 4 < bytes.length || crc32(bytes.subarray(0, end)) !== view.getUint32(end, true)) {
    throw damaged('The checksum does not match');
  }
  if (Math.min(...shape) < 4) throw damaged('A cubic spline needs four controls on each axis');
  const controls = new Float32Array(new Uint8Array(bytes.subarray(CONTROLS_AT, end)).buffer);
  if (!controls.every(Number.isFinite)) throw damaged('A control of the spline is not finite');
  const { box, provenance } = measuresIn(view);
  if (!provenance) return { kind: 'spline', shape, controls, box };
  // The fit of an unsigned distance dips below zero by less than a step.
  const dip = -1.5 * Math.max(provenance.steps.distance ?? Infinity, provenance.steps.control ?? 0);
  const signed = controls.some((control) => control < dip);
  return { kind: 'spline', shape, controls, box, provenance: { ...provenance, ...(signed && { signed }) } };
}
