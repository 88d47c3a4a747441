import type { Vec3 } from '../values.ts';

const turns = ([a, b, c]: Vec3): Vec3[] => [
  [a, b, c],
  [b, c, a],
  [c, a, b],
];

/** The nodes of a unit cell. Each is joined to its nearest. */
export const STRUT_CELLS = {
  cubic: [[0, 0, 0]],
  BCC: [
    [0, 0, 0],
    [0.5, 0.5, 0.5],
  ],
  octet: [[0, 0, 0], ...turns([0, 0.5, 0.5])],
  Kelvin: [0.25, 0.75].flatMap((quarter) => [...turns([0, quarter, 0.5]), ...turns([0, 0.5, quarter])]),
} as const satisfies Record<string, readonly Vec3[]>;

/** Some places, and their copies up to `reach` periods away. */
export function repeated(places: readonly Vec3[], period: number, reach: number): Vec3[] {
  const shifts = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * period);
  return shifts.flatMap((dx) =>
    shifts.flatMap((dy) => shifts.flatMap((dz) => places.map(([x, y, z]): Vec3 => [x + dx, y + dy, z + dz]))),
  );
}

/** The struts in and around a unit cell, as pairs of ends. */
export function strutsOf(name: keyof typeof STRUT_CELLS): Vec3[] {
  const nodes = repeated(STRUT_CELLS[name], 1, 1);
  const apart = (a: Vec3, b: Vec3) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const length = Math.min(...nodes.slice(1).map((node) => apart(node, nodes[0])));
  return nodes.flatMap((from, i) =>
    nodes.slice(0, i).flatMap((to) => (apart(from, to) < 1.001 * length ? [from, to] : [])),
  );
}
