// Moves a chain through one lower star. What cannot move on is critical, and sticks: both flows return those places.

import { OUTSIDE, starAt, stepAlong } from './morse-complex.wasm';
import { later, orderOf, push } from './morse-front.wasm';
import { ALL_EDGES, CUBES, edgeOfSquare, partnerIn, placeOfSquare, SQUARES, VERTEX } from './morse-star.wasm';

/** Adds an edge to the front, unless it is paired with a vertex and so leads nowhere. */
function addEdge(from: i32, edge: i32, to: i32): void {
  const order = later(orderOf((from << 4) | edge), orderOf((to << 4) | (edge ^ 1)));
  if (partnerIn(starAt(i32(order) >>> 4), i32(order) & 15) !== VERTEX) push(order);
}

/** For a cycle that has `edges` in the star, and has crossed its `squares`. */
export function flowDown(vertex: i32, edges: i32, squares: i32): i32 {
  const star = starAt(vertex);
  let stuck = 0;
  for (; edges; edges &= edges - 1) {
    let edge = ctz(edges);
    let partner = partnerIn(star, edge);
    for (; partner >= SQUARES && partner !== VERTEX; partner = partnerIn(star, edge)) {
      squares ^= 1 << partner;
      edge ^= edgeOfSquare(partner, 0) ^ edgeOfSquare(partner, 1);
    }
    stuck ^= i32(partner === edge) << edge;
  }
  for (; squares; squares &= squares - 1) {
    const first = edgeOfSquare(ctz(squares), 0);
    const second = edgeOfSquare(ctz(squares), 1);
    const far = vertex + stepAlong(first) + stepAlong(second);
    assert(orderOf(far << 4) < orderOf(vertex << 4), 'a square of a lower star lies below its vertex');
    addEdge(vertex + stepAlong(first), second, far);
    addEdge(vertex + stepAlong(second), first, far);
  }
  return stuck;
}

/** Of the four squares around an edge, returns those in its own star, and adds those that lead on to the front. */
export function squaresAround(vertex: i32, edge: i32): i32 {
  let own = 0;
  // The four edges that are not on its axis.
  for (let sides = ALL_EDGES ^ (3 << (edge & ~1)); sides; sides &= sides - 1) {
    const side = ctz(sides);
    const beside = vertex + stepAlong(side);
    const far = orderOf(((beside + stepAlong(edge)) << 4) | placeOfSquare(edge ^ 1, side ^ 1));
    const order = later(orderOf((beside << 4) | placeOfSquare(edge, side ^ 1)), far);
    if (order < orderOf(vertex << 4)) own |= 1 << placeOfSquare(edge, side);
    else if (i32(order >> 32) !== OUTSIDE && partnerIn(starAt(i32(order) >>> 4), SQUARES + (i32(order) & 15)) < CUBES)
      push(order);
  }
  return own;
}

/** For a cocycle that has squares at `places` of the star. */
export function flowUp(vertex: i32, places: i32): i32 {
  const star = starAt(vertex);
  let stuck = 0;
  while (places) {
    const place = ctz(places);
    const partner = partnerIn(star, SQUARES + place);
    places ^= partner < SQUARES ? squaresAround(vertex, partner) : 1 << place;
    stuck ^= i32(partner === SQUARES + place) << place;
  }
  return stuck;
}
