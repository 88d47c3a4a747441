// Shapes with known answers, for the tests of the design nodes.

import { readFileSync } from 'node:fs';
import { meshSheet } from '../../src/kernels/meshing/mesh.ts';
import { triangleAreas } from '../../src/kernels/triangles/area.ts';
import { load } from '../../src/nodes/all.ts';
import { gridFrom } from './fields.js';
import { runNode } from './nodes.js';
import { sharedPath } from './shared.js';
import { cloudOf } from './surfaces.js';

export const level = (value, construction) => ({ kind: 'number', value, construction });
export const cells = (count) => ({ cellsX: count, cellsY: count, cellsZ: count });
export const cube = (half) => ({ min: [-half, -half, -half], max: [half, half, half] });
export const areaOf = (mesh) => triangleAreas(mesh).reduce((a, b) => a + b, 0);

export function pointsOf({ positions }) {
  return Array.from({ length: positions.length / 3 }, (_, i) => [...positions.subarray(3 * i, 3 * i + 3)]);
}

/** Twelve triangles that face outward. */
export function boxMesh(min, max) {
  const corners = Array.from({ length: 8 }, (_, i) => [0, 1, 2].map((axis) => ((i >> axis) & 1 ? max : min)[axis]));
  const faces = [0x0231, 0x4576, 0x0154, 0x2673, 0x0462, 0x1375].map((face) =>
    [12, 8, 4, 0].map((n) => (face >> n) & 7),
  );
  const triangles = Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]));
  return { ...cloudOf(corners), kind: 'mesh', triangles };
}

export function ballMesh(radius, size = 40) {
  return meshSheet(gridFrom([size, size, size], Math.hypot, cube(1.2 * radius)), radius, 'vertex');
}

export async function referenceCloud(name) {
  const bytes = new Uint8Array(readFileSync(sharedPath(`reference/clouds/${name}.ply`)));
  const file = [{ name: `${name}.ply`, hash: name, size: bytes.length }];
  return (await runNode(load, {}, { file }, { [name]: bytes })).data;
}
