import type { Mesh } from '../values.ts';

/** The area of each triangle. */
export function triangleAreas({ positions, triangles }: Mesh): Float64Array {
  const areas = new Float64Array(triangles.length / 3);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    let squared = 0;
    for (let i = 0, j = 2; i < 3; j = i++) {
      const normal =
        (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
      squared += normal * normal;
    }
    areas[triangle] = Math.sqrt(squared) / 2;
  }
  return areas;
}

/** The length of each strut. */
export function strutLengths({ positions: p, struts = new Uint32Array() }: Mesh): Float64Array {
  return new Float64Array(struts.length / 2).map((_, strut) => {
    const [a, b] = [3 * struts[2 * strut], 3 * struts[2 * strut + 1]];
    return Math.hypot(p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]);
  });
}
