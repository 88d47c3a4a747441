// Print Check by its definitions: flood fills over every pixel of a written archive.

import { readPng, readZip } from './print-readers.js';

/** The pixels of grey 128 and up, inside a void rim. `at` gives the index of a layer's column and row. */
export function solidIn(archive) {
  const images = Object.entries(readZip(archive))
    .filter(([name]) => name.endsWith('.png'))
    .map(([, bytes]) => readPng(bytes));
  const [nx, ny, layers] = [images[0].width + 2, images[0].height + 2, images.length];
  const at = (layer, column, row) => ((layer + 1) * ny + row + 1) * nx + column + 1;
  const solid = new Uint8Array(nx * ny * (layers + 2));
  images.forEach(({ width, pixels }, layer) =>
    pixels.forEach((grey, i) => (solid[at(layer, i % width, Math.floor(i / width))] = grey >> 7)),
  );
  return { nx, ny, layers, solid, at };
}

/** The connected sets of one phase among the indices `from` to `to`. */
function floods(solid, phase, steps, from, to) {
  const seen = new Uint8Array(solid.length);
  const found = [];
  for (let start = from; start < to; start++) {
    if (seen[start] || solid[start] !== phase) continue;
    const flood = [start];
    seen[start] = 1;
    for (let i = 0; i < flood.length; i++) {
      for (const step of steps) {
        const next = flood[i] + step;
        if (next < from || next >= to || seen[next] || solid[next] !== phase) continue;
        seen[next] = 1;
        flood.push(next);
      }
    }
    found.push(flood);
  }
  return found;
}

const square = (nx) => [-nx, 0, nx].flatMap((y) => [y - 1, y, y + 1]);

export function naiveIslands({ nx, ny, solid }) {
  const regions = floods(solid, 1, square(nx), 2 * nx * ny, solid.length);
  return regions.filter((region) => region.every((i) => !solid[i - nx * ny]));
}

/** Each island, trap, cup and piece as the list of its pixels, and the Betti numbers. */
export function naivePrint({ nx, ny, layers, solid }) {
  const plane = nx * ny;
  const cube = [-plane, 0, plane].flatMap((z) => square(nx).map((step) => z + step));
  const pieces = floods(solid, 1, [-1, 1, -nx, nx, -plane, plane], 0, solid.length);
  const traps = floods(solid, 0, cube, 0, solid.length).slice(1);

  // The platform closes the print from below. After each layer, a hollow that has reached the outside was a cup.
  const isTrapped = new Set(traps.flat());
  const cups = [];
  let hollows = [];
  for (let printed = 1; printed <= layers; printed++) {
    const now = floods(solid, 0, cube, plane, (printed + 1) * plane).slice(1);
    const isHollow = new Set(now.flat());
    cups.push(...hollows.filter(([i]) => !isHollow.has(i)));
    hollows = now;
  }
  cups.push(...hollows.filter(([i]) => !isTrapped.has(i)));

  // Pixels, less edges, plus squares, less cubes.
  const cells = [1, nx, plane].reduce(
    (known, step) => known.flatMap((cell) => [cell, [...cell, ...cell.map((offset) => offset + step)]]),
    [[0]],
  );
  const all = pieces.flat();
  const countOf = (cell) => all.filter((i) => cell.every((offset) => solid[i + offset])).length;
  const euler = cells.reduce((sum, cell) => sum + (-1) ** Math.log2(cell.length) * countOf(cell), 0);
  const islands = naiveIslands({ nx, ny, solid });
  return { pieces, traps, islands, cups, betti: [pieces.length, pieces.length + traps.length - euler, traps.length] };
}
