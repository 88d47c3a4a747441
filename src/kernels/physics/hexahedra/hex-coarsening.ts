// The next coarser mesh of hexahedra. A coarse cell gets an element for each piece of material in it, and elements share
// a node only where their material does. So walls that merely lie near each other stay free of each other at every level.

import { countOf } from '../../geometry/lattice.ts';
import { type Halving, layersOf, parentCells, shapeOf, sumsAt, type Widths } from '../networks/halving.ts';
import type { Workspace } from '../solver/workspace.ts';
import kernels from './hex-coarsening.generated.ts';
import type { HexMesh } from './hex-mesh.ts';

/** For each corner of a child at each place: the parent's corners that it takes from, and their weights. */
type Stencils = { readonly starts: Int32Array; readonly sources: Int32Array; readonly weights: Float32Array };

/** The coarse mesh, and how it is related to the fine one. */
export type Coarsening = HexMesh &
  Stencils & {
    /** Of each coarse element. Those that are made alike are of one kind, and share a matrix. */
    readonly kinds: Int32Array;
    /** For each kind, the first child of an element of it. */
    readonly models: Int32Array;
    /** For each fine element: its parent, one more than that one's next child, its place, and the corners that it owns. */
    readonly parents: Int32Array;
    readonly siblings: Int32Array;
    readonly places: Int32Array;
    readonly owned: Uint8Array;
    /** For each place: the shares of its parent between which a child lies, along x, y and z. */
    readonly shares: Float32Array;
    /** The first fine element in each coarse layer. */
    readonly layers: Int32Array;
  };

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

function stencilsOf(places: Float32Array): Stencils {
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

export function coarsenMesh(
  space: Workspace,
  fine: HexMesh,
  fineKinds: Int32Array,
  widths: Widths,
  halving: Halving,
): Coarsening {
  const steps = space.arena.exports(kernels);
  const [elements, nodes] = [fine.cells.length, fine.faces.length];
  const { places: shares, tables } = placesOf(widths, halving);
  const stencils = stencilsOf(shares);
  return space.keeping(() => {
    const [starts, sources, weights] = [
      space.put(stencils.starts),
      space.put(stencils.sources),
      space.put(stencils.weights),
    ];
    const [places, homes] = [sumsAt(space, fine.cells, tables), parentCells(space, fine.cells, halving)];
    const [parents, siblings, nexts, sets, cells, firstChildren] = Array.from({ length: 6 }, () =>
      space.integers(elements),
    );
    const [heads, lastAt] = [space.integers(countOf(shapeOf(halving.widths))), space.integers(nodes)];
    space.inTurn(steps.listElements, elements, [homes, heads, nexts]);
    const count = space.counting(steps.mergeElements, heads.length, [
      fine.corners,
      homes,
      heads,
      nexts,
      lastAt,
      sets,
      parents,
      cells,
      firstChildren,
      siblings,
    ]);

    const [kinds, models, slots] = [count, count, 2 ** Math.ceil(Math.log2(2 * count))].map((length) =>
      space.integers(length),
    );
    const kindCount = space.counting(steps.sortKinds, count, [
      firstChildren,
      siblings,
      fineKinds,
      places,
      slots,
      slots.length - 1,
      kinds,
      models,
    ]);

    const [seen, joined, corners] = [2 * nodes, 8 * count, 8 * count].map((length) => space.integers(length));
    const owned = space.bytes(elements);
    space.inTurn(steps.joinCorners, elements, [fine.corners, parents, places, starts, sources, seen, joined, owned]);
    const faces = space.bytes(space.counting(steps.numberSets, corners.length, [joined, corners]));
    space.inTurn(steps.inheritFaces, elements, [
      fine.corners,
      fine.faces,
      owned,
      parents,
      places,
      starts,
      sources,
      corners,
      faces,
    ]);
    return {
      cells: cells.subarray(0, count),
      corners,
      faces,
      starts,
      sources,
      weights,
      kinds,
      models: models.subarray(0, kindCount),
      parents,
      siblings,
      places,
      owned,
      shares: space.put(shares),
      layers: space.put(layersOf(homes, halving.widths)),
    };
  });
}
