// The dots of a persistence diagram. There may be a million, so they are stamped into pixels, not made into elements.

import { type Diagram, type Range, Role } from '../../../kernels/values.ts';
import { rgbOf, type Palette } from '../drawing/palette.ts';
import { svgElement } from './figure.ts';

export interface Group {
  readonly name: string;
  /** What one pair of the group is called. */
  readonly one: string;
  readonly colour: Exclude<keyof Palette, 'series'>;
  readonly dimension: number;
  readonly radius: number;
  readonly pairs: Uint32Array;
}

/** The pixels within a figure's axes. */
export interface Area {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** Where the part of a diagram in view lies on the page. */
export interface Placing extends Area {
  x(birth: number): number;
  y(death: number): number;
}

/** The pairs on show, and where they lie. */
export interface Cloud {
  readonly diagram: Diagram;
  readonly groups: readonly Group[];
  readonly placing: Placing;
}

type Visit = (x: number, y: number, value: number) => void;

const OPACITY = 0.7;

/** The pairs by what they stand for, the most telling last so that they are drawn on top. */
export function groupsOf(value: Diagram | Range): Group[] {
  const [roles, { dimension }] = value.kind === 'range' ? [value.roles, value.diagram] : [undefined, value];
  const all = new Uint32Array(dimension.length).map((_, pair) => pair);
  const loops = (role: number) => all.filter((pair) => roles?.[pair] === role);
  const ofDimension = (wanted: number) => all.filter((pair) => dimension[pair] === wanted);
  const others: Group[] = [
    { name: 'Pieces', one: 'Piece', colour: 'piece', dimension: 0, radius: 1.6, pairs: ofDimension(0) },
    { name: 'Cavities', one: 'Cavity', colour: 'cavity', dimension: 2, radius: 1.6, pairs: ofDimension(2) },
  ];
  if (!roles)
    return [
      ...others,
      { name: 'Loops', one: 'Loop', colour: 'pore', dimension: 1, radius: 1.6, pairs: ofDimension(1) },
    ];
  const part = value.kind === 'range' ? value.part : undefined;
  const pores = part ? (part.isWhole ? 'Inner pores' : 'Pores of a few cells') : 'Pores';
  const bridges: Group = {
    name: 'Rims that touch',
    one: 'Loop where rims touch',
    colour: 'unsure',
    dimension: 1,
    radius: 2.4,
    pairs: loops(Role.bridge),
  };
  return [
    ...others,
    { name: 'Noise', one: 'Noise loop', colour: 'noise', dimension: 1, radius: 1.4, pairs: loops(Role.noise) },
    { name: 'Pinholes', one: 'Pinhole', colour: 'pinhole', dimension: 1, radius: 1.4, pairs: loops(Role.pinhole) },
    ...(roles.includes(Role.bridge) ? [bridges] : []),
    { name: pores, one: 'Pore', colour: 'pore', dimension: 1, radius: 2, pairs: loops(Role.pore) },
  ];
}

/** Visits the place and the number of each pair. */
function eachInView({ diagram: { birth, death }, placing }: Cloud, { pairs }: Group, visit: Visit): void {
  const { left, right, top, bottom } = placing;
  for (const pair of pairs) {
    const x = placing.x(birth[pair]);
    const y = death[pair] === Infinity ? top : placing.y(death[pair]);
    if (x >= left && x <= right && y >= top && y <= bottom) visit(x, y, pair);
  }
}

/** Counts the pairs on each cell of a raster with `density` cells to a pixel, and visits the cells that have any. */
function eachCell(cloud: Cloud, group: Group, density: number, visit: Visit): void {
  const width = Math.ceil(cloud.placing.right * density) + 1;
  const counts = new Map<number, number>();
  eachInView(cloud, group, (x, y) => {
    const cell = Math.floor(y * density) * width + Math.floor(x * density);
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
  });
  counts.forEach((count, cell) => visit(cell % width, Math.floor(cell / width), count));
}

export function stampPairs({ data, width, height }: ImageData, density: number, cloud: Cloud, palette: Palette): void {
  for (const group of cloud.groups) {
    const [red, green, blue] = rgbOf(palette[group.colour]);
    const radius = group.radius * density;
    const reach = Math.floor(radius + 0.5);
    eachCell(cloud, group, density, (column, row, count) => {
      const opacity = count > 1 ? 0.95 : OPACITY;
      for (let y = Math.max(0, row - reach); y <= Math.min(height - 1, row + reach); y++) {
        for (let x = Math.max(0, column - reach); x <= Math.min(width - 1, column + reach); x++) {
          const alpha = opacity * Math.min(1, radius + 0.5 - Math.sqrt((x - column) ** 2 + (y - row) ** 2));
          if (alpha <= 0) continue;
          const at = 4 * (y * width + x);
          const total = alpha + (data[at + 3] / 255) * (1 - alpha);
          const share = alpha / total;
          data[at] += share * (red - data[at]);
          data[at + 1] += share * (green - data[at + 1]);
          data[at + 2] += share * (blue - data[at + 2]);
          data[at + 3] = 255 * total;
        }
      }
    });
  }
}

/** The dots as one vector path a group. Dots within half a pixel of each other are written once. */
export function pairPaths(cloud: Cloud, palette: Palette): SVGElement[] {
  return cloud.groups.map((group) => {
    let d = '';
    eachCell(cloud, group, 2, (column, row) => (d += `M${(column + 0.5) / 2} ${(row + 0.5) / 2}h.01`));
    const stroke = { stroke: palette[group.colour], 'stroke-width': 2 * group.radius, 'stroke-linecap': 'round' };
    return svgElement('path', { 'aria-label': group.name, fill: 'none', ...stroke, 'stroke-opacity': 0.85, d });
  });
}

/** The pair nearest to a place on the page, if any is near enough to be meant. */
export function pairAt(cloud: Cloud, x: number, y: number): number | undefined {
  let nearest: number | undefined;
  let least = 14 ** 2;
  for (const group of cloud.groups) {
    eachInView(cloud, group, (px, py, pair) => {
      const squared = (px - x) ** 2 + (py - y) ** 2;
      if (squared <= least) [least, nearest] = [squared, pair];
    });
  }
  return nearest;
}
