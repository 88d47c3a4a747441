// Follows the pieces and the hollows of a print as it grows. Only those that reach the newest layer are held.

import type { Layer, Patch } from './regions.ts';

/** A connected part of one phase, in the layers so far. */
export interface Body {
  readonly isSolid: boolean;
  first: number;
  last: number;
  voxels: number;
  /** Its largest region in any layer. */
  widest: Patch & { readonly layer: number };
  /** The body that it has become part of. */
  into?: Body;
}

/**
 * `piece`: solid that nothing more is joined to. `trap`: void that is sealed all round. `cup`: void that only the
 * platform or the newest layer closes, until it reaches the outside or the print ends.
 */
export type Ending = 'piece' | 'trap' | 'cup';

function rootOf(body: Body): Body {
  while (body.into) body = body.into = body.into.into ?? body.into;
  return body;
}

function newBody(isSolid: boolean, layer: number): Body {
  return { isSolid, first: layer, last: layer, voxels: 0, widest: { layer, area: 0, x: 0, y: 0 } };
}

export class Bodies {
  readonly #outside = newBody(false, 0);
  readonly #end: (ending: Ending, body: Body) => void;
  /** For each region of the newest layer. */
  #bodies: Body[] = [];

  constructor(end: (ending: Ending, body: Body) => void) {
    this.#end = end;
  }

  add(layer: Layer): void {
    const { index, links } = layer;
    const [outside, below] = [this.#outside, this.#bodies];
    const reached = Array.from<Body | undefined>({ length: layer.regions });
    reached[0] = outside;
    const goingOn = new Set<Body>();
    for (let i = 0; i < links.length; i += 2) {
      const body = below[links[i + 1]];
      goingOn.add(body);
      const [own, other] = [rootOf((reached[links[i]] ??= body)), rootOf(body)];
      if (own === other) continue;
      if (own === outside) other.into = own;
      else own.into = other;
    }
    for (const body of new Set(below)) {
      if (!goingOn.has(body)) this.#end(body.isSolid ? 'piece' : body.first > 0 ? 'trap' : 'cup', body);
      else if (body.into) this.#merge(body, rootOf(body));
    }
    this.#bodies = reached.map((known, region) => {
      const body = known ? rootOf(known) : newBody(layer.isSolid(region), index);
      const area = layer.areaOf(region);
      body.last = index;
      body.voxels += area;
      if (area > body.widest.area) body.widest = { ...layer.patchOf(region), layer: index };
      return body;
    });
  }

  finish(): void {
    for (const body of new Set(this.#bodies))
      if (body !== this.#outside) this.#end(body.isSolid ? 'piece' : 'cup', body);
  }

  #merge(body: Body, root: Body): void {
    if (root === this.#outside) return this.#end('cup', body);
    root.first = Math.min(root.first, body.first);
    root.voxels += body.voxels;
    if (body.widest.area > root.widest.area) root.widest = body.widest;
  }
}
