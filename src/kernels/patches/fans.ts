import { LEAF, type TreeOrder } from '../clouds/point-tree.ts';
import type { Progress } from '../support/progress.ts';
import { withArena } from '../wasm/arena.ts';
import kernel from './fans.generated.ts';

/** The triangles that a point may list. Any more come from their other corners. */
const SLOTS = 10;
const SPAN = 512;

export interface Fans {
  /** Each once. */
  readonly triangles: Uint32Array;
  /** For each point, its nearest neighbour and the next one the other way along that line; −1 for none. */
  readonly links: Int32Array;
}

function distinctTriangles(fans: Int32Array, progress: Progress): Uint32Array {
  const lists = (point: number, a: number, b: number): boolean => {
    for (let at = 2 * SLOTS * point, end = at + 2 * SLOTS; at < end && fans[at] >= 0; at += 2)
      if ((fans[at] === a && fans[at + 1] === b) || (fans[at] === b && fans[at + 1] === a)) return true;
    return false;
  };
  const triangles = new Uint32Array(1.5 * fans.length);
  let length = 0;
  for (let at = 0; at < fans.length; at += 2) {
    if (at % 65536 === 0) progress(1);
    if (fans[at] < 0) continue;
    const [point, a, b] = [Math.floor(at / (2 * SLOTS)), fans[at], fans[at + 1]];
    if ((a < point && lists(a, point, b)) || (b < point && lists(b, point, a))) continue;
    triangles[length++] = point;
    triangles[length++] = a;
    triangles[length++] = b;
  }
  return triangles.slice(0, length);
}

/** The triangles along the surface whose corners lie on an empty ball, no wider than the radius given for one of them. */
export function fansOf(
  { positions, axes }: TreeOrder,
  radii: Float64Array,
  linksOnly: boolean,
  progress: Progress,
): Fans {
  const [count, slots] = [radii.length, linksOnly ? 0 : SLOTS];
  return withArena((arena) => {
    const [fans, links] = [2 * slots * count, 2 * count].map((length) =>
      arena.view(Int32Array, arena.allocate(4 * length), length).fill(-1),
    );
    const scratch = arena.allocate(arena.seats * arena.exports(kernel).seatBytes());
    const cloud = [count, arena.put(positions), arena.put(axes), LEAF, arena.put(radii)] as const;
    const out = [slots, fans.byteOffset, links.byteOffset] as const;
    arena.each(kernel, 'findFans', Math.ceil(count / SPAN), [SPAN, ...cloud, scratch, ...out], progress);
    return { triangles: distinctTriangles(fans, progress), links: links.slice() };
  });
}
