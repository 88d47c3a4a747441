// Settles a volume's voxel size between what Load is set to and what the file states.

import type { Spacing } from '../../formats/readers/reader.ts';
import { vec3 } from '../../kernels/geometry/lattice.ts';
import { figure, listed } from '../../kernels/support/text.ts';
import type { Grid, Vec3 } from '../../kernels/values.ts';
import type { RunContext } from '../../runtime/node.ts';

/** Sizes that differ by less than this share agree, so that one typed with four digits does. */
const TOLERANCE = 1e-3;
const AXES = ['x', 'y', 'z'];
const PARAMS = ['voxel', 'voxelY', 'voxelZ'];
const VOXEL_FIELDS = { voxel: [], unit: [] };

export const ASSUMED_VOXEL =
  'The file states no voxel size, so 1 mm was assumed. Set Voxel size (voxel) and Unit (unit), or Scale to (size).';

interface Settings {
  /** The parameters for x, y and z. */
  readonly given: readonly (number | null)[];
  readonly statedVoxel: boolean;
  /** Millimetres in the chosen unit. */
  readonly unitLength: number;
  /** Whether the whole is scaled to a size afterwards, so that only a voxel's proportions matter. */
  readonly isScaled: boolean;
}

/** "20 × 20 × 40 µm". */
function sizeText(steps: readonly (number | undefined)[], inMillimetres: boolean): string {
  const known = steps.filter((step) => step !== undefined);
  const [unit, factor] = !inMillimetres ? ['', 1] : Math.max(...known) < 0.1 ? [' µm', 1000] : [' mm', 1];
  return known.map((step) => figure(step * factor, 5)).join(' × ') + unit;
}

function axesText(axes: readonly number[]): string {
  return listed(
    axes.map((axis) => AXES[axis]),
    'and',
  );
}

/** `stated` and `steps` are in the chosen unit. */
function checkAgreement(
  spacing: Spacing,
  stated: Spacing['steps'],
  steps: Vec3,
  { unitLength, isScaled }: Settings,
  warn: RunContext['warn'],
): void {
  const axes = [0, 1, 2].filter((axis) => stated[axis] !== undefined);
  const ratios = axes.map((axis) => steps[axis] / (stated[axis] ?? 1));
  const differing = axes.filter((_, i) => Math.abs(ratios[i] / (isScaled ? ratios[0] : 1) - 1) > TOLERANCE);
  if (differing.length === 0) return;
  const along = axes.length < 3 ? ` in ${axesText(axes)}` : '';
  const theirs = sizeText(spacing.steps, spacing.basis === 'mm');
  const ours = isScaled
    ? `the proportions ${sizeText(steps, false)}`
    : sizeText(
        steps.map((step) => step * unitLength),
        true,
      );
  warn(
    `The file states a voxel size of ${theirs}${along}${spacing.basis === 'mm' ? '' : ' with no unit'}, but it was read with ${ours}, which differs in ${axesText(differing)}. Turn on Stated voxel size (statedVoxel), with no other size set.`,
    {
      label: `Use ${theirs}`,
      set: { load: { statedVoxel: true, ...Object.fromEntries(axes.map((axis) => [PARAMS[axis], null])) } },
      ask: { statedVoxel: [], ...VOXEL_FIELDS },
    },
  );
}

/** Takes a grid whose box counts voxels, and gives it one in the chosen unit. Also returns a voxel's sides in that unit. */
export function withVoxelSize(
  grid: Grid,
  spacing: Spacing | undefined,
  settings: Settings,
  warn: RunContext['warn'],
): [Grid, steps: Vec3] {
  const { given, statedVoxel, unitLength, isScaled } = settings;
  const stated = (spacing?.steps ?? []).map((step) => step && step / (spacing?.basis === 'mm' ? unitLength : 1));
  const isSet = given.some((step) => step !== null);
  const taken = statedVoxel || (spacing?.basis === 'coordinates' && given[0] === null) ? stated : [];
  const steps = vec3((axis) => given[axis] ?? taken[axis] ?? given[0] ?? taken[0] ?? 1);

  const saysNothing = !spacing || (spacing.basis === 'coordinates' && stated.every((step) => step === 1));
  if (!saysNothing) {
    checkAgreement(spacing, stated, steps, settings, warn);
    const open = [0, 1, 2].filter((axis) => grid.shape[axis] > 1 && stated[axis] === undefined && given[axis] === null);
    if (statedVoxel && given[0] === null && open.length > 0) {
      const assumed = sizeText([steps[open[0]] * unitLength], true);
      warn(
        `The file states no voxel size in ${axesText(open)}, so ${assumed} was assumed. Set Voxel size in ${AXES[open[0]]} (${PARAMS[open[0]]}).`,
        { label: 'Set the voxel size…', set: {}, ask: { [PARAMS[open[0]]]: [], unit: [] } },
      );
    }
  } else if (!isSet && !isScaled && unitLength === 1)
    warn(ASSUMED_VOXEL, { label: 'Set the voxel size…', set: {}, ask: VOXEL_FIELDS });

  const place = (voxels: Vec3) => vec3((axis) => (spacing?.origin?.[axis] ?? 0) + voxels[axis] * steps[axis]);
  return [{ ...grid, box: { min: place(grid.box.min), max: place(grid.box.max) } }, steps];
}
