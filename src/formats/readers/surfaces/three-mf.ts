// 3MF: the meshes and beams of every item of the build, each in its place and in millimetres.

import { determinantOf } from '../../../kernels/geometry/vectors.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Surface } from '../../../kernels/values.ts';
import { textOf } from '../../encoding.ts';
import { walkXml } from '../decoding/xml.ts';
import type { Archive } from '../decoding/zip.ts';
import { damaged, PROGRESS_MASK, quoted, type ReadContext, TOO_MANY } from '../reader.ts';
import { NumberList, surfaceOf } from './surface.ts';
import { IDENTITY, type Model, type ModelObject, readModel, type Transform, type Use } from './three-mf-model.ts';

const [DEEPEST, MOST_USES] = [64, 1_000_000];
const MOST_SETTINGS_BYTES = 2 ** 24;

interface Instance {
  readonly object: ModelObject;
  readonly transform: Transform;
}

/** Names of parts start at the root, ignore case, and may be escaped as in an address. */
function partOf(archive: Archive, name: string): Uint8Array {
  const plain = (path: string) =>
    encodeURI(path.replaceAll(/\p{Cs}/gu, ''))
      .replaceAll('%25', '%')
      .replace(/^\//, '')
      .toLowerCase();
  const wanted = plain(name);
  for (const [path, unpack] of archive) if (plain(path) === wanted) return unpack();
  throw damaged(`The 3MF package lacks its part ${quoted(name)}`);
}

async function rootPathOf(archive: Archive): Promise<string> {
  let path = '/3D/3dmodel.model';
  await walkXml(partOf(archive, '_rels/.rels'), {
    open(_, { Type, Target }) {
      if (Target && Type?.endsWith('/3dmodel')) path = Target;
    },
  });
  return path;
}

/** `inner`, and then `outer`. */
function composed(inner: Transform, outer: Transform): Transform {
  return inner.map((_, i) => {
    const [row, axis] = [i - (i % 3), i % 3];
    const turned = inner[row] * outer[axis] + inner[row + 1] * outer[3 + axis] + inner[row + 2] * outer[6 + axis];
    return row === 9 ? turned + outer[9 + axis] : turned;
  });
}

async function instancesIn(archive: Archive, context: ReadContext): Promise<Instance[]> {
  const root = await readModel(partOf(archive, await rootPathOf(archive)), context);
  const [others, instances] = [new Map<string, Model>(), [] as Instance[]];
  let uses = 0;
  async function place({ id, path, transform }: Use, home: Model, outer: Transform, depth: number): Promise<void> {
    if (depth > DEEPEST) throw damaged('An object of the model is a component of itself');
    if (++uses > MOST_USES)
      throw new InputError(`The model places over ${figure(MOST_USES)} objects. Merge them into fewer.`);
    if ((uses & PROGRESS_MASK) === 0) context.progress(1);
    const model = path ? (others.get(path) ?? (await readModel(partOf(archive, path), context))) : home;
    if (path) others.set(path, model);
    const object = model.objects.get(id);
    if (!object) throw damaged(`The model places the object ${quoted(id)}, which it does not hold`);
    if (object.isSupport) return context.warn('The model has supports, which were left out.');
    const whole = composed(transform, outer);
    instances.push({ object, transform: whole });
    for (const component of object.components) await place(component, model, whole, depth + 1);
  }
  const toMillimetres = IDENTITY.map((entry) => entry * root.scale);
  for (const item of root.build) await place(item, root, toMillimetres, 0);
  return instances;
}

function noteBeams(instances: readonly Instance[], context: ReadContext): void {
  let [least, greatest] = [Infinity, 0];
  for (const { object, transform } of instances) {
    if (object.beams.length === 0) continue;
    const toDiameter = 2 * Math.cbrt(Math.abs(determinantOf(transform)));
    [least, greatest] = [
      Math.min(least, toDiameter * object.radii[0]),
      Math.max(greatest, toDiameter * object.radii[1]),
    ];
    if (object.isClipped)
      context.warn('The beams are meant to be clipped by a mesh, but were read whole. Use a Clip node.');
  }
  if (greatest === 0) return;
  context.stated.beams = [least, greatest];
}

/** Slicers keep their helper volumes among the triangles, and say which they are in files of their own. */
function warnOfModifiers(archive: Archive, context: ReadContext): void {
  for (const [path, unpack] of archive) {
    if (!/^Metadata\/.*model.*\.config$/i.test(path)) continue;
    if (
      !/"(ParameterModifier|NegativeVolume|Support(Enforcer|Blocker)|(modifier|negative)_part|support_(enforcer|blocker))"/.test(
        textOf(unpack(), 0, MOST_SETTINGS_BYTES),
      )
    )
      continue;
    context.warn(
      "The slicer's modifiers, blockers or negative volumes were read as part of the surface. Export the part without them.",
    );
  }
}

export async function readThreeMf(archive: Archive, context: ReadContext): Promise<Surface> {
  const instances = await instancesIn(archive, context);
  const total = (count: (object: ModelObject) => number) =>
    instances.reduce((sum, { object }) => sum + count(object), 0);
  const vertices = total(({ positions }) => positions.length / 3);
  if (vertices === 0) throw new InputError('The model builds no mesh and no beams. Check what was exported.');
  checkLimit('points', vertices, TOO_MANY);
  checkLimit(
    'triangles',
    total(({ triangles, beams }) => triangles.length / 3 + beams.length / 2),
    TOO_MANY,
  );
  const [positions, triangles, struts] = [
    new Float64Array(3 * vertices),
    new NumberList(Uint32Array),
    new NumberList(Uint32Array),
  ];
  let first = 0;
  for (const { object, transform: m } of instances) {
    context.progress(first / vertices);
    const p = object.positions.values;
    for (let at = 0; at < p.length; at += 3) {
      for (let axis = 0; axis < 3; axis++)
        positions[3 * first + at + axis] =
          p[at] * m[axis] + p[at + 1] * m[3 + axis] + p[at + 2] * m[6 + axis] + m[9 + axis];
    }
    // A mirrored mesh still faces outward.
    const corners = determinantOf(m) < 0 ? object.triangles.values.toReversed() : object.triangles.values;
    for (const vertex of corners) triangles.push(first + vertex);
    for (const vertex of object.beams.values) struts.push(first + vertex);
    first += p.length / 3;
  }
  noteBeams(instances, context);
  warnOfModifiers(archive, context);
  context.stated.inMillimetres = true;
  return surfaceOf(positions, triangles.values, context, struts.values);
}
