// Follows the pieces and the hollows of a print as it grows. Only those that reach the newest layer are held.

import { DisjointSets } from '../support/disjoint-sets.ts';
import type { Layer, Patch } from './regions.ts';

/** A connected part of one phase, in the layers so far. */
export interface Body {
  readonly isSolid: boolean;
  first: number;
  last: number;
  voxels: number;
  /** Its largest region in any layer. */
  widest: Patch & { readonly layer: number };
}

/**
 * `piece`: solid that nothing more is joined to. `trap`: void that is sealed all round. `cup`: void that only the
 * platform or the newest layer closes, until it reaches the outside or the print ends.
 */
export type Ending = 'piece' | 'trap' | 'cup';

function newBody(isSolid: boolean, layer: number): Body {
  return { isSolid, first: layer, last: layer, voxels: 0, widest: { layer, area: 0, x: 0, y: 0 } };
}

export class Bodies {
  readonly #outside = newBody(false, 0);
  readonly #end: (ending: Ending, body: Body) => void;
  /** Those that reach the newest layer, the outside first, and for each of its regions the number of its body. */
  #bodies = [this.#outside];
  #numbers = new Int32Array();

  constructor(end: (ending: Ending, body: Body) => void) {
    this.#end = end;
  }

  add(layer: Layer): void {
    const { index, links } = layer;
    const below = this.#bodies;
    // Each set of bodies goes on as its head.
    const [sets, heads] = [new DisjointSets(below.length), [...below]];
    const [reached, goesOn] = [new Int32Array(layer.regions).fill(-1, 1), new Uint8Array(below.length)];
    for (let i = 0; i < links.length; i += 2) {
      const body = this.#numbers[links[i + 1]];
      goesOn[body] = 1;
      if (reached[links[i]] < 0) reached[links[i]] = body;
      const [own, other] = [sets.rootOf(reached[links[i]]), sets.rootOf(body)];
      if (sets.join(own, other) && own > 0) heads[Math.min(own, other)] = heads[other];
    }
    for (const [number, body] of below.entries()) {
      const head = heads[sets.rootOf(number)];
      if (head !== body) this.#merge(body, head);
      else if (number > 0 && !goesOn[number]) this.#end(body.isSolid ? 'piece' : body.first > 0 ? 'trap' : 'cup', body);
    }
    const numbers = new Map<Body, number>();
    this.#numbers = reached.map((known, region) => {
      const body = known < 0 ? newBody(layer.isSolid(region), index) : heads[sets.rootOf(known)];
      const area = layer.areaOf(region);
      body.last = index;
      body.voxels += area;
      if (area > body.widest.area) body.widest = { ...layer.patchOf(region), layer: index };
      return numbers.get(body) ?? numbers.set(body, numbers.size).size - 1;
    });
    this.#bodies = [...numbers.keys()];
  }

  finish(): void {
    for (const body of this.#bodies.slice(1)) this.#end(body.isSolid ? 'piece' : 'cup', body);
  }

  #merge(body: Body, root: Body): void {
    if (root === this.#outside) return this.#end('cup', body);
    root.first = Math.min(root.first, body.first);
    root.voxels += body.voxels;
    if (body.widest.area > root.widest.area) root.widest = body.widest;
  }
}
