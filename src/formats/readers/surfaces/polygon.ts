import earcut from 'earcut';

/** A polygon's corners as pairs, seen along the axis nearest its normal so that they run counter-clockwise. */
function flattened(positions: Float64Array, corners: Uint32Array): number[] {
  const offset = (corner: number, axis: number) =>
    positions[3 * corners[corner] + (axis % 3)] - positions[3 * corners[0] + (axis % 3)];
  let [along, largest] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let area = 0;
    for (let i = 2; i < corners.length; i++) {
      area += offset(i - 1, axis + 1) * offset(i, axis + 2) - offset(i - 1, axis + 2) * offset(i, axis + 1);
    }
    if (Math.abs(area) > Math.abs(largest)) [along, largest] = [axis, area];
  }
  const flat: number[] = [];
  for (let i = 0; i < corners.length; i++) flat.push(offset(i, along + 1), Math.sign(largest) * offset(i, along + 2));
  return flat;
}

/** Whether no triangle of the fan from the first corner, which is the origin, is turned over. */
function fanFits(flat: readonly number[]): boolean {
  for (let at = 4; at < flat.length; at += 2) if (flat[at - 2] * flat[at + 1] < flat[at - 1] * flat[at]) return false;
  return true;
}

/** Writes the triangles of a polygon, convex or not, to `triangles` from `start`. Returns where they end. */
export function splitPolygon(
  positions: Float64Array,
  corners: Uint32Array,
  triangles: Uint32Array,
  start: number,
): number {
  const flat = flattened(positions, corners);
  let out = start;
  if (fanFits(flat) || !flat.every(Number.isFinite)) {
    for (let i = 2; i < corners.length; i++) {
      triangles[out++] = corners[0];
      triangles[out++] = corners[i - 1];
      triangles[out++] = corners[i];
    }
  } else for (const corner of earcut(flat).slice(0, 3 * (corners.length - 2))) triangles[out++] = corners[corner];
  return out;
}
