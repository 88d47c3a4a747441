// One model part of a 3MF package: its objects, and the items that it builds.

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { type Attributes, walkXml } from '../decoding/xml.ts';
import { countFrom, damaged, quoted, type ReadContext, TOO_MANY } from '../reader.ts';
import { NumberList } from './surface.ts';

const MILLIMETRES = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);
/** Extensions that are read, or that leave the shape as it is. */
const HARMLESS = /\/(beamlattice|production|material|slice|trianglesets)\//;

/** The images of the x, y and z axes, then of the origin. */
export type Transform = readonly number[];
export const IDENTITY: Transform = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** An object, put somewhere. */
export interface Use {
  readonly id: string;
  /** The model part that holds it, when that is another. */
  readonly path?: string;
  readonly transform: Transform;
}

export interface ModelObject {
  readonly isSupport: boolean;
  readonly positions: NumberList<Float64Array>;
  readonly triangles: NumberList<Uint32Array>;
  readonly beams: NumberList<Uint32Array>;
  readonly components: Use[];
  /** The least and the greatest radius of its beams. */
  readonly radii: [number, number];
  isClipped: boolean;
}

export interface Model {
  /** Millimetres in its unit. */
  scale: number;
  readonly objects: Map<string, ModelObject>;
  readonly build: Use[];
}

function numberFrom(text: string | undefined): number {
  const value = text?.trim() ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw damaged(`The model has ${text === undefined ? 'nothing' : quoted(text)} where a number belongs`);
}

function useOf(attributes: Attributes): Use {
  const transform = attributes.transform?.trim().split(/\s+/).map(numberFrom) ?? IDENTITY;
  if (transform.length !== 12) throw damaged(`A transform has ${transform.length} numbers, not 12`);
  const path = Object.entries(attributes).find(([name]) => name.endsWith(':path'))?.[1];
  return { id: attributes.objectid ?? '', path, transform };
}

function scaleOf(attributes: Attributes): number {
  for (const prefix of attributes.requiredextensions?.match(/\S+/g) ?? []) {
    const address = attributes[`xmlns:${prefix}`] ?? prefix;
    if (HARMLESS.test(address)) continue;
    throw new InputError(
      `The model needs the 3MF extension ${quoted(address.replace(/^.*3dmanufacturing\/|^\w+:\/\//, ''))}, which is not read. Export it as plain meshes and beams.`,
    );
  }
  const scale = MILLIMETRES.get(attributes.unit ?? 'millimeter');
  if (!scale) throw damaged(`The model has the unknown unit ${quoted(attributes.unit ?? '')}`);
  return scale;
}

function emptyObject({ type = 'model' }: Attributes): ModelObject {
  const [positions, triangles, beams] = [
    new NumberList(Float64Array, 12),
    new NumberList(Uint32Array, 12),
    new NumberList(Uint32Array, 12),
  ];
  const isSupport = type.endsWith('support');
  return { isSupport, positions, triangles, beams, components: [], radii: [Infinity, 0], isClipped: false };
}

export async function readModel(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const model: Model = { scale: 1, objects: new Map(), build: [] };
  let object: ModelObject | undefined;
  let [radius, vertices, faces] = ['0', 0, 0];

  function addTo(
    { positions, triangles, beams, components, radii }: ModelObject,
    name: string,
    given: Attributes,
  ): void {
    const vertexFrom = (text: string | undefined): number => {
      const vertex = countFrom(text?.trim(), 'number of a vertex');
      if (3 * vertex >= positions.length) throw damaged(`A ${name} names a vertex past the last`);
      return vertex;
    };
    if (name === 'vertex') {
      checkLimit('points', ++vertices, TOO_MANY);
      for (const text of [given.x, given.y, given.z]) positions.push(numberFrom(text));
    } else if (name === 'triangle') {
      checkLimit('triangles', ++faces, TOO_MANY);
      for (const text of [given.v1, given.v2, given.v3]) triangles.push(vertexFrom(text));
    } else if (name === 'beam') {
      checkLimit('triangles', ++faces, TOO_MANY);
      for (const text of [given.v1, given.v2]) beams.push(vertexFrom(text));
      const ends = [given.r1 ?? radius, given.r2 ?? given.r1 ?? radius].map(numberFrom);
      [radii[0], radii[1]] = [Math.min(radii[0], ...ends), Math.max(radii[1], ...ends)];
    } else if (name === 'component') components.push(useOf(given));
  }

  const open = (name: string, attributes: Attributes): void => {
    if (name === 'model') model.scale = scaleOf(attributes);
    else if (name === 'object') model.objects.set(attributes.id ?? '', (object = emptyObject(attributes)));
    else if (!object) {
      if (name === 'item') model.build.push(useOf(attributes));
    } else if (name === 'beamlattice') {
      radius = attributes.radius ?? '0';
      object.isClipped = (attributes.clippingmode ?? attributes.clipping ?? 'none') !== 'none';
    } else addTo(object, name, attributes);
  };
  const close = (name: string): void => {
    if (name === 'object') object = undefined;
  };
  await walkXml(bytes, { open, close }, context.progress);
  return model;
}
