// What the images of a stack make, and where they will fail.

import type { Progress } from '../support/progress.ts';
import type { Vec3 } from '../values.ts';
import { Bodies, type Body } from './bodies.ts';
import { eachLayer, type Island, type Layer } from './regions.ts';
import type { Stack } from './stack.ts';

export const FAULT_KINDS = ['island', 'trap', 'cup', 'piece'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** All are counted, and this many of the largest of each kind are listed. */
export const MOST_LISTED = 1000;

/** Every dimple in a wall is a cup, so only those of this many mm³ are warned of. */
export const LARGE_CUP = 1;

/** An island that begins within this many mm of the platform is one for a base plate. */
export const NEAR_PLATFORM = 0.5;

export interface Fault {
  readonly kind: FaultKind;
  /** The image in which it is widest, counted from 0, and the column and row of one of its pixels there. */
  readonly layer: number;
  readonly pixel: readonly [number, number];
  /** That pixel, in the part's coordinates. */
  readonly place: Vec3;
  /** Its first and last image. */
  readonly layers: readonly [number, number];
  readonly area: number;
  readonly volume: number;
}

export interface Survey {
  readonly betti: Vec3;
  readonly islands: number;
  readonly lowIslands: number;
  readonly traps: number;
  readonly cups: number;
  readonly largeCups: number;
  readonly layers: number;
  /** Of the solid pixels: their volume, and their area in the first layer and in the largest. */
  readonly volume: number;
  readonly footprint: number;
  readonly largestLayer: number;
  /** By kind, the largest first. The largest piece is no fault. */
  readonly findings: readonly Fault[];
}

/** Counts bodies, and keeps the largest. */
class Tally {
  count = 0;
  #kept: Body[] = [];

  add(body: Body): void {
    this.count++;
    if (this.#kept.push(body) > 4 * MOST_LISTED) this.#kept = this.largest(MOST_LISTED + 1);
  }

  largest(most: number): Body[] {
    return this.#kept.sort((a, b) => b.voxels - a.voxels).slice(0, most);
  }
}

function faultOf(stack: Stack, kind: FaultKind, { first, last, voxels, widest: { layer, x, y, area } }: Body): Fault {
  return {
    kind,
    layer,
    pixel: stack.raster.screenPixel(x, y),
    place: stack.placeOf(layer, x, y),
    layers: [first, last],
    area: area * stack.pixelArea,
    volume: voxels * stack.pixelArea * stack.layerHeight,
  };
}

/** What a turn of the part may mend. */
export function faultCount({ islands, largeCups }: Pick<Survey, 'islands' | 'largeCups'>): number {
  return islands + largeCups;
}

interface Watching {
  readonly watch?: (layer: Layer, islands: readonly Island[]) => void;
  /** Stops early, with counts that are not whole, once `faultCount` has reached this. */
  readonly giveUpAt?: number;
}

export function survey(stack: Stack, progress: Progress, { watch, giveUpAt = Infinity }: Watching = {}): Survey {
  const { layers, pixelArea, layerHeight } = stack;
  const tallies = { island: new Tally(), trap: new Tally(), cup: new Tally(), piece: new Tally() };
  let [euler, voxels, footprint, largestLayer, lowIslands, largeCups] = [0, 0, 0, 0, 0, 0];
  const bodies = new Bodies((ending, body) => {
    tallies[ending].add(body);
    if (ending === 'cup' && body.voxels * pixelArea * layerHeight >= LARGE_CUP) largeCups++;
  });
  const visit = (layer: Layer): boolean => {
    const [{ index }, islands] = [layer, layer.islands()];
    for (const { area, x, y } of islands)
      tallies.island.add({
        isSolid: true,
        first: index,
        last: index,
        voxels: area,
        widest: { layer: index, area, x, y },
      });
    if (index <= Math.round(NEAR_PLATFORM / layerHeight)) lowIslands += islands.length;
    if (index === 0) footprint = layer.solidPixels * pixelArea;
    largestLayer = Math.max(largestLayer, layer.solidPixels * pixelArea);
    euler += layer.euler;
    voxels += layer.solidPixels;
    bodies.add(layer);
    watch?.(layer, islands);
    return faultCount({ islands: tallies.island.count, largeCups }) < giveUpAt;
  };
  eachLayer(stack, visit, progress);
  bodies.finish();
  const [pieces, traps] = [tallies.piece.count, tallies.trap.count];
  const listOf = (kind: FaultKind) =>
    kind === 'piece' ? tallies.piece.largest(MOST_LISTED + 1).slice(1) : tallies[kind].largest(MOST_LISTED);
  return {
    betti: [pieces, pieces + traps - euler, traps],
    islands: tallies.island.count,
    lowIslands,
    traps,
    cups: tallies.cup.count,
    largeCups,
    layers,
    volume: voxels * pixelArea * layerHeight,
    footprint,
    largestLayer,
    findings: FAULT_KINDS.flatMap((kind) => listOf(kind).map((body) => faultOf(stack, kind, body))),
  };
}
