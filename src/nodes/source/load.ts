import { FORMAT_NAMES } from '../../formats/input-formats.ts';
import { readData } from '../../formats/read.ts';
import type { Data } from '../../formats/readers/reader.ts';
import { sidesOf } from '../../kernels/geometry/lattice.ts';
import { compactMesh, strutCount } from '../../kernels/geometry/parts.ts';
import { extentOf, scaled } from '../../kernels/geometry/scale.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { counted, figure, listed } from '../../kernels/support/text.ts';
import type { Mesh } from '../../kernels/values.ts';
import type { Grid } from '../../kernels/values.ts';
import { RemediableError } from '../../runtime/executor/job.ts';
import { defineNode, port, type RunContext } from '../../runtime/node.ts';
import { beamDiameter } from './beams.ts';
import { loadParams } from './load-params.ts';
import { withVoxelSize } from './voxel-size.ts';

const MILLIMETRES = { mm: 1, um: 0.001, cm: 10, m: 1000, in: 25.4 };
/** In mm. Few parts are printed outside this, so a file that is may well be in another unit. */
const USUAL_SIZES = [3, 1000];

function factsOf(data: Data) {
  if (data.kind === 'grid' || data.kind === 'spline') return { shape: data.shape };
  const parts = data.kind === 'mesh' && { triangles: data.triangles.length / 3, struts: strutCount(data) || undefined };
  return { points: data.positions.length / 3, ...parts };
}

function keptParts(mesh: Mesh, keep: 'auto' | 'both' | 'struts' | 'triangles', warn: RunContext['warn']): Mesh {
  const [triangles, struts] = [mesh.triangles.length / 3, strutCount(mesh)];
  if (keep === 'auto' && triangles > 0 && struts > 0) {
    warn(
      `The file has ${counted(struts, 'strut')} and also ${counted(triangles, 'triangle')}. Both get a wall, so a solid body among them becomes a hollow shell. Set Keep (keep) to struts, triangles or both.`,
      { label: 'Keep only the struts', set: { load: { keep: 'struts' } } },
    );
  }
  if (keep === 'auto' || keep === 'both') return mesh;
  if ({ struts, triangles }[keep] === 0)
    throw new RemediableError(`The file has no ${keep}. Set Keep (keep) to both.`, {
      label: 'Keep both',
      set: { load: { keep: 'both' } },
    });
  return keep === 'struts'
    ? compactMesh(mesh.positions, new Uint32Array(), mesh.struts)
    : compactMesh(mesh.positions, mesh.triangles);
}

/** A scanner gives whole numbers, and a distance field never does. */
function materialIn({ values }: Grid, bin: number): Grid['material'] {
  // Binning takes means, of which float32 rounds the sums.
  const [count, slack] = [bin ** 3, bin > 1 ? 2 ** -22 : 0];
  for (let i = 0; i < values.length; i++) {
    const sum = count * values[i];
    if (Math.abs(sum - Math.round(sum)) > slack * Math.abs(sum)) return 'unknown';
  }
  return 'high';
}

export const load = defineNode({
  type: 'load',
  version: 2,
  title: 'Load',
  category: 'Source',
  help: `Reads points, a mesh, struts, a scan or a saved spline, also from a zip or a gzip, and turns its lengths into millimetres. The formats are ${listed(FORMAT_NAMES, 'and')}.`,
  inputs: {},
  outputs: { data: port(['points', 'mesh', 'grid', 'spline'], 'What the file holds, in millimetres.') },
  params: loadParams,
  facts: {
    points: { label: 'Points' },
    triangles: { label: 'Triangles' },
    struts: { label: 'Struts' },
    beam: { label: 'Beam diameter', unit: 'mm' },
    shape: { label: 'Grid' },
    voxel: { label: 'Voxel size', unit: 'mm' },
    statedVoxel: { label: 'Stated voxel size', unit: 'mm' },
    size: { label: 'Size', unit: 'mm' },
  },
  memory: ({ file }) => 4 * file.reduce((sum, { size }) => sum + size, 0),
  async run(_, { file, unit, size, statedVoxel, voxel, voxelY, voxelZ, keep, channel, ...options }, context) {
    const files = file.map((ref) => ({ name: ref.name, bytes: context.bytesOf(ref) }));
    const { warnings, spacing, inMillimetres, beams, ...read } = await readData(files, {
      ...options,
      channel: channel ?? undefined,
      unit: size === null ? unit : undefined,
      progress: context.progress,
    });
    for (const warning of warnings) context.warn(warning);
    const hasOwnUnit = read.value.kind === 'spline' || inMillimetres;
    if (hasOwnUnit && unit !== 'mm' && size === null) {
      context.warn('The file states its own unit, so Unit was not applied. To resize it, set Scale to (size).', {
        label: 'Scale it…',
        set: {},
        ask: { size: [] },
      });
    }
    const unitLength = hasOwnUnit ? 1 : MILLIMETRES[unit];
    const settings = { given: [voxel, voxelY, voxelZ], statedVoxel, unitLength, isScaled: size !== null };
    const [value, steps] =
      read.value.kind === 'grid'
        ? withVoxelSize(
            { ...read.value, material: materialIn(read.value, options.bin) },
            spacing,
            settings,
            context.warn,
          )
        : [read.value.kind === 'mesh' ? keptParts(read.value, keep, context.warn) : read.value];

    const sides = sidesOf(extentOf(value));
    const longest = Math.max(...sides);
    const factor = size === null ? unitLength : size / longest;
    if (!Number.isFinite(factor * longest)) {
      throw new InputError(
        `${file[0].name}: The data is ${longest} across, which cannot be scaled to millimetres. Give data that spreads over a surface.`,
      );
    }
    const isUnusual = longest < USUAL_SIZES[0] || longest > USUAL_SIZES[1];
    if (isUnusual && value.kind !== 'grid' && !hasOwnUnit && unit === 'mm' && size === null) {
      context.ask(
        `The file states no unit. Read as millimetres, the part is ${figure(longest, 3)} mm across. Is that right?`,
        {
          label: 'Set its unit…',
          set: {},
          ask: { unit: [], size: [] },
        },
      );
    }
    const hasBeams = beams && value.kind === 'mesh' && value.struts;
    context.report({
      ...factsOf(value),
      beam: hasBeams ? beamDiameter(beams[0] * factor, beams[1] * factor, context.warn) : undefined,
      voxel: steps?.map((step) => step * factor),
      statedVoxel: spacing?.basis === 'mm' ? spacing.steps.filter((step) => step !== undefined) : undefined,
      size: sides.map((side) => side * factor),
    });
    return { data: factor === 1 ? value : scaled(value, factor) };
  },
});
