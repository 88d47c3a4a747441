// Print Check: settles how a part is printed, and surveys the images that come of that.

import { paddedShape, planesOfGrid } from '../meshing/mesh.ts';
import type { Up } from '../slicing/orientation.ts';
import type { Screen } from '../slicing/raster.ts';
import { bettiOf } from '../solid/bits.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Slices, Vec3 } from '../values.ts';
import { type Planner, Propper, Remover } from './islands.ts';
import { eachLayer, type Layer } from './regions.ts';
import { plainSetup, type Setup, Stack } from './stack.ts';
import { faultCount, type Survey, survey } from './survey.ts';

export interface Wishes {
  readonly screen: Screen;
  /** The orientations to choose from. Among equals the first is taken. */
  readonly ups: readonly Up[];
  /** In layers. */
  readonly plate: number;
  readonly islands: 'keep' | 'prop' | 'remove';
  readonly propWidth: number;
}

/** What was done to the part, and how its images were without that. */
export interface Remedies {
  /** In mm: the plate, and the depth of the part in it. */
  readonly plate: number;
  readonly sunk: number;
  readonly props: number;
  /** Islands, without the regions that went with them. */
  readonly removed: number;
  readonly addedVolume: number;
  readonly before: Pick<Survey, 'betti' | 'islands' | 'volume'>;
}

/** As `print` in the command line's JSON. */
export interface Print extends Survey {
  readonly promised: Vec3 | null;
  readonly up: Up;
  /** How many orientations it was chosen from. */
  readonly orientations: number;
  readonly remedies: Remedies | null;
}

export interface Checked {
  readonly print: Print;
  readonly setup: Setup;
}

function bestOrientation(slices: Slices, { screen, ups }: Wishes, progress: Progress): { up: Up; plain: Survey } {
  const tried = (i: number, giveUpAt?: number) => ({
    up: ups[i],
    plain: survey(new Stack(slices, plainSetup(screen, ups[i])), part(progress, i / ups.length, (i + 1) / ups.length), {
      giveUpAt,
    }),
  });
  let best = tried(0);
  for (let i = 1; i < ups.length && faultCount(best.plain) > 0; i++) {
    const other = tried(i, faultCount(best.plain));
    if (faultCount(other.plain) < faultCount(best.plain)) best = other;
  }
  return best;
}

/**
 * The part goes into its plate as far as the last island that the plate can hold, and until it has half the section
 * that it could have there. So a flat foot stays on top, and a round one sinks in.
 */
function depthInPlate(stack: Stack, plate: number, progress: Progress): number {
  const sections: number[] = [];
  let lastIsland = 0;
  const visit = (layer: Layer): boolean => {
    if (layer.islands().length > 0) lastIsland = layer.index;
    return sections.push(layer.solidPixels) <= plate;
  };
  eachLayer(stack, visit, progress);
  const widest = sections.reduce((a, b) => Math.max(a, b));
  return Math.max(
    lastIsland,
    sections.findIndex((section) => 2 * section >= widest),
  );
}

function remedied(slices: Slices, up: Up, wishes: Wishes, known: Survey | undefined, progress: Progress) {
  const { screen, plate, islands, propWidth } = wishes;
  const bare = new Stack(slices, plainSetup(screen, up));
  const sunk = plate && depthInPlate(bare, plate, part(progress, 0, 0));
  const planner: Planner | undefined =
    islands === 'keep' ? undefined : islands === 'prop' ? new Propper(bare, sunk, propWidth) : new Remover(sunk);
  let mended = 0;
  const before =
    known && !planner
      ? known
      : survey(bare, part(progress, 0, 0.5), {
          watch(layer, found) {
            if (layer.index > sunk) mended += found.length;
            planner?.add(layer, found);
          },
        });
  const setup = { ...plainSetup(screen, up), plate, sunk, ...planner?.plan };
  if (plate === 0 && mended === 0) return { setup, after: before, remedies: null };
  const after = survey(new Stack(slices, setup), part(progress, 0.5, 1));
  if (after.volume === 0) {
    throw new InputError(
      'Removing the islands leaves nothing, since the part has no hold on the platform. Add a base plate, or prop them.',
    );
  }
  const addedVolume = after.volume - before.volume;
  const remedies = {
    plate: plate * slices.layerHeight,
    sunk: sunk * slices.layerHeight,
    props: setup.props.length,
    removed: islands === 'remove' ? mended : 0,
    addedVolume,
    before: { betti: before.betti, islands: before.islands, volume: before.volume },
  };
  return { setup: { ...setup, addedVolume }, after, remedies };
}

/** The Betti numbers that the part has on its own samples. Null where no step before has counted them, and it has none. */
function promisedBetti({ field, c, construction, betti }: Slices, progress: Progress): Vec3 | null {
  if (field.kind !== 'grid') return betti ?? null;
  const planes = planesOfGrid(field, c, 1, part(progress, 0, 0.5));
  return bettiOf({ shape: paddedShape(planes), bits: planes.bits }, construction, part(progress, 0.5, 1));
}

export function checkPrint(slices: Slices, wishes: Wishes, progress: Progress): Checked {
  const { screen, ups, plate, islands } = wishes;
  const hasRemedy = plate > 0 || islands !== 'keep';
  const common = { promised: promisedBetti(slices, part(progress, 0, 0.02)), orientations: ups.length };
  if (!hasRemedy) {
    const { up, plain } = bestOrientation(slices, wishes, part(progress, 0.02, 1));
    return { print: { ...plain, ...common, up, remedies: null }, setup: plainSetup(screen, up) };
  }
  const best = ups.length > 1 ? bestOrientation(slices, wishes, part(progress, 0.02, 0.6)) : undefined;
  const up = best?.up ?? ups[0];
  const { setup, after, remedies } = remedied(slices, up, wishes, best?.plain, part(progress, best ? 0.6 : 0.02, 1));
  return { print: { ...after, ...common, up, remedies }, setup };
}
