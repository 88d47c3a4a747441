// The next coarser mesh of hexahedra. A coarse cell gets an element for each piece of material in it, and elements share
// a node only where their material does. So walls that merely lie near each other stay free of each other at every level.
import { countOf } from '../../lattice.ts';
import { DisjointSets } from '../../survey/disjoint-sets.ts';
import { grouped, type Halving, parentCells, shapeOf, sumsAt, type Widths } from './halving.ts';
import type { HexMesh } from './hex-mesh.ts';

/** A sparse matrix, row by row. */
export interface Transfer {
  readonly starts: Int32Array;
  readonly sources: Int32Array;
  readonly weights: Float32Array;
}

/** Elements that are made alike are of one kind, and share a matrix. */
export interface Kinds {
  readonly ofElement: Int32Array;
  /** Where each kind's children start. */
  readonly starts: Int32Array;
  /** The kind and the place of each child. */
  readonly children: Int32Array;
}

export interface Coarsening {
  readonly mesh: HexMesh;
  readonly kinds: Kinds;
  /** For each place that a child can have: the shares of its parent between which it lies, along x, y and z. */
  readonly places: Float32Array;
  /** From the coarse nodes to the fine ones, and its transpose. */
  readonly interpolation: Transfer;
  readonly restriction: Transfer;
}

function placesOf(fine: Widths, { widths, parents }: Halving): { places: Float32Array; tables: Int32Array[] } {
  let places: number[][] = [[]];
  const tables = parents.map((own, axis) => {
    const [known, stride] = [new Map<string, number>(), places.length];
    const extended: number[][] = [];
    const table = own.map((parent, i) => {
      const whole = widths[axis][parent];
      const shares = own[i - 1] === parent ? [fine[axis][i - 1] / whole, 1] : [0, fine[axis][i] / whole];
      const key = String(shares.map(Math.fround));
      if (!known.has(key)) extended.push(...places.map((place) => [...place, ...shares]));
      const index = known.get(key) ?? known.size;
      known.set(key, index);
      return stride * index;
    });
    places = extended;
    return table;
  });
  return { places: Float32Array.from(places.flat()), tables };
}

/** For each corner of a child at each place: the parent's corners that it takes from, and their weights. */
function stencilsOf(places: Float32Array): Transfer {
  const [starts, sources, weights]: number[][] = [[0], [], []];
  for (let place = 0; place < places.length; place += 6) {
    for (let corner = 0; corner < 8; corner++) {
      for (let source = 0; source < 8; source++) {
        let weight = 1;
        for (let axis = 0; axis < 3; axis++) {
          const share = places[place + 2 * axis + ((corner >> axis) & 1)];
          weight *= (source >> axis) & 1 ? share : 1 - share;
        }
        if (weight === 0) continue;
        sources.push(source);
        weights.push(weight);
      }
      starts.push(sources.length);
    }
  }
  return { starts: Int32Array.from(starts), sources: Int32Array.from(sources), weights: Float32Array.from(weights) };
}

/** The coarse element of each fine one, and the cell of each coarse one. */
function mergeElements({ cells, corners, faces }: HexMesh, halving: Halving, pulse: () => void) {
  const homes = parentCells(cells, halving);
  const { members } = grouped(homes, countOf(shapeOf(halving.widths)));
  const pieces = new DisjointSets(cells.length);
  const lastAt = new Int32Array(faces.length).fill(-1);
  for (let i = 0, first = 0; i < members.length; i++) {
    if ((i & 0xffff) === 0) pulse();
    if (homes[members[i]] !== homes[members[first]]) first = i;
    for (let at = 8 * members[i], end = at + 8, joined = -1; at < end; at++) {
      const other = lastAt[corners[at]];
      if (other < first) lastAt[corners[at]] = i;
      else if (other !== joined) pieces.join(i, (joined = other));
    }
  }
  const [parents, coarseCells] = [new Int32Array(cells.length), new Int32Array(cells.length)];
  let count = 0;
  for (let i = 0; i < members.length; i++) {
    const root = pieces.rootOf(i);
    if (root === i) coarseCells[count++] = homes[members[i]];
    parents[members[i]] = root === i ? count - 1 : parents[members[root]];
  }
  return { parents, cells: coarseCells.slice(0, count) };
}

function kindsOf(
  parents: Int32Array,
  count: number,
  fineKinds: Int32Array,
  places: Int32Array,
  placeCount: number,
): Kinds {
  const { starts, members } = grouped(parents, count);
  // A tree of lists of children, in which equal lists end at the same branch.
  const branches = [new Map<number, number>()];
  const kindAt = new Map<number, number>();
  const [kindStarts, children]: number[][] = [[0], []];
  const ofElement = new Int32Array(count);
  for (let element = 0; element < count; element++) {
    let branch = 0;
    for (let i = starts[element]; i < starts[element + 1]; i++) {
      const child = fineKinds[members[i]] * placeCount + places[members[i]];
      const next = branches[branch].get(child) ?? branches.length;
      if (next === branches.length) {
        branches[branch].set(child, next);
        branches.push(new Map());
      }
      branch = next;
    }
    ofElement[element] = kindAt.get(branch) ?? kindAt.size;
    if (ofElement[element] < kindAt.size) continue;
    kindAt.set(branch, kindAt.size);
    for (let i = starts[element]; i < starts[element + 1]; i++)
      children.push(fineKinds[members[i]], places[members[i]]);
    kindStarts.push(children.length / 2);
  }
  return { ofElement, starts: Int32Array.from(kindStarts), children: Int32Array.from(children) };
}

/** Joins the corners of coarse elements that one fine node takes from. Also gives each fine node a coarse element and a stencil in it. */
function mergeNodes(
  fine: HexMesh,
  parents: Int32Array,
  count: number,
  places: Int32Array,
  stencils: Transfer,
  pulse: () => void,
) {
  const { starts, sources } = stencils;
  const joined = new DisjointSets(8 * count);
  const [owners, rows] = [new Int32Array(fine.faces.length).fill(-1), new Int32Array(fine.faces.length)];
  for (let at = 0; at < fine.corners.length; at++) {
    if ((at & 0xfffff) === 0) pulse();
    const node = fine.corners[at];
    const parent = parents[at >> 3];
    const row = 8 * places[at >> 3] + (at & 7);
    const owner = owners[node];
    if (owner >= 0 && (owner !== parent || sources[starts[row]] !== sources[starts[rows[node]]])) {
      for (let i = starts[row], j = starts[rows[node]]; i < starts[row + 1]; i++, j++)
        joined.join(8 * parent + sources[i], 8 * owner + sources[j]);
    }
    owners[node] = parent;
    rows[node] = row;
  }
  const corners = new Int32Array(8 * count);
  let nodes = 0;
  for (let at = 0; at < corners.length; at++) {
    const root = joined.rootOf(at);
    corners[at] = root === at ? nodes++ : corners[root];
  }
  return { corners, nodes, owners, rows };
}

function transposed({ starts, sources, weights }: Transfer, columns: number): Transfer {
  const { starts: columnStarts, members } = grouped(sources, columns);
  const rows = new Int32Array(sources.length);
  for (let row = 0; row + 1 < starts.length; row++) for (let i = starts[row]; i < starts[row + 1]; i++) rows[i] = row;
  const sorted = new Float32Array(members.length);
  for (let i = 0; i < members.length; i++) {
    sorted[i] = weights[members[i]];
    members[i] = rows[members[i]];
  }
  return { starts: columnStarts, sources: members, weights: sorted };
}

export function coarsenMesh(
  fine: HexMesh,
  fineKinds: Int32Array,
  widths: Widths,
  halving: Halving,
  pulse: () => void,
): Coarsening {
  const { places, tables } = placesOf(widths, halving);
  const [placeOf, stencils] = [sumsAt(fine.cells, tables), stencilsOf(places)];
  const { parents, cells } = mergeElements(fine, halving, pulse);
  const { corners, nodes, owners, rows } = mergeNodes(fine, parents, cells.length, placeOf, stencils, pulse);

  const starts = new Int32Array(rows.length + 1);
  for (let node = 0; node < rows.length; node++)
    starts[node + 1] = starts[node] + stencils.starts[rows[node] + 1] - stencils.starts[rows[node]];
  const [sources, weights] = [new Int32Array(starts[rows.length]), new Float32Array(starts[rows.length])];
  // A coarse node is held wherever a fine node that takes from it is.
  const faces = new Uint8Array(nodes);
  for (let node = 0; node < rows.length; node++) {
    for (let i = starts[node], j = stencils.starts[rows[node]]; i < starts[node + 1]; i++, j++) {
      sources[i] = corners[8 * owners[node] + stencils.sources[j]];
      weights[i] = stencils.weights[j];
      faces[sources[i]] |= fine.faces[node];
    }
  }
  pulse();
  const interpolation = { starts, sources, weights };
  return {
    mesh: { cells, corners, faces },
    kinds: kindsOf(parents, cells.length, fineKinds, placeOf, places.length / 6),
    places,
    interpolation,
    restriction: transposed(interpolation, nodes),
  };
}
