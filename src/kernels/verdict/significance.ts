const CELLS = 128;

/** Σⱼ exp(−|pᵢ − pⱼ|² / bandwidth) for each point, through a lattice: the direct sum has n² terms. */
function densityAt(xs: Float64Array, ys: Float64Array, bandwidth: number): Float64Array {
  const low = xs.reduce((a, b) => Math.min(a, b));
  const step = (ys.reduce((a, b) => Math.max(a, b)) - low) / (CELLS - 2);
  const corners = (i: number, visit: (cell: number, weight: number) => void): void => {
    const [u, v] = [(xs[i] - low) / step, (ys[i] - low) / step];
    const [cell, s, t] = [Math.floor(v) * CELLS + Math.floor(u), u % 1, v % 1];
    visit(cell, (1 - s) * (1 - t));
    visit(cell + 1, s * (1 - t));
    visit(cell + CELLS, (1 - s) * t);
    visit(cell + CELLS + 1, s * t);
  };
  const kernel = Float64Array.from({ length: CELLS }, (_, k) => Math.exp(-((k * step) ** 2) / bandwidth));
  const blurAndTranspose = (cells: Float64Array): Float64Array =>
    cells.map((_, cell) => {
      const [along, row] = [Math.floor(cell / CELLS), (cell % CELLS) * CELLS];
      let sum = 0;
      for (let k = 0; k < CELLS; k++) sum += kernel[Math.abs(k - along)] * cells[row + k];
      return sum;
    });

  const mass = new Float64Array(CELLS * CELLS);
  for (let i = 0; i < xs.length; i++) corners(i, (cell, weight) => (mass[cell] += weight));
  const blurred = blurAndTranspose(blurAndTranspose(mass));
  return xs.map((_, i) => {
    let density = 0;
    corners(i, (cell, weight) => (density += weight * blurred[cell]));
    return density;
  });
}

/** The paper's significance of short-lived loops, with the sign of its exponent corrected: early and crowded is high. */
export function significanceOf(births: Float64Array, deaths: Float64Array): Float64Array {
  if (births.length === 0) return births;
  const density = densityAt(births, deaths, births.length ** (-1 / 6));
  const [latest, densest] = [births, density].map((values) => values.reduce((a, b) => Math.max(a, b)));
  return births.map((birth, i) => ((latest > 0 ? 1 - birth / latest : 1) * density[i]) / densest);
}
