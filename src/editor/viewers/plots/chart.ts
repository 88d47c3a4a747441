import * as Plot from '@observablehq/plot';
import { figure } from '../../../kernels/support/text.ts';
import type { Column, Table } from '../../../kernels/values.ts';
import { type Palette, seriesColour } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import { type Axis, type Figure, figureOf, haloed, type LegendEntry } from './figure.ts';

export type Quantity = Omit<Column, 'values'>;

export interface Series {
  /** What it measures. */
  readonly name: string;
  /** Its branch, in a comparison. There colour tells the branch, and dashes what is measured. */
  readonly branch?: string;
  /** A place in the palette's list of colours. */
  readonly colour: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For each point, the row of a comparison that it stands for. */
  readonly rows?: readonly number[];
}

export interface Chart {
  readonly kind: 'chart';
  readonly x: Quantity;
  readonly y: Quantity;
  /** `counts` is logarithmic, but has room for zero. `points` marks each value, on an axis that fits them. */
  readonly style: NonNullable<Table['plot']> | 'counts' | 'points';
  readonly series: readonly Series[];
  /** For a chart against c: the safe stretch to shade, if there is one. */
  readonly levels?: { readonly safe?: readonly [number, number]; readonly colour?: 'safe' | 'unsure' };
  readonly mark?: Table['mark'];
}

export function labelOf({ name, unit }: Quantity): string {
  return unit ? `${name} (${unit})` : name;
}

const DASHES = ['none', '4 3', '1.5 2.5', '7 2 1.5 2'];

function measuresOf({ series }: Chart): string[] {
  return [...new Set(series.map(({ name }) => name))];
}

function fullName(chart: Chart, { name, branch }: Series): string {
  if (branch === undefined) return name;
  return measuresOf(chart).length > 1 ? `${branch}: ${name}` : branch;
}

function dashesOf(chart: Chart, { name, branch }: Pick<Series, 'name' | 'branch'>): string {
  return DASHES[branch === undefined ? 0 : measuresOf(chart).indexOf(name) % DASHES.length];
}

function legendFor(chart: Chart, palette: Palette): LegendEntry[] {
  const { series } = chart;
  const colours = [...new Map(series.map(({ name, branch, colour }) => [colour, branch ?? name]))];
  const entries = colours.map(([colour, name]) => ({ name, colour: seriesColour(palette, colour) }));
  const branch = series[0]?.branch;
  if (branch === undefined) return entries.length > 1 ? entries : [];
  const dashes = measuresOf(chart).map((name) => ({
    name,
    colour: palette.ink,
    dashes: dashesOf(chart, { name, branch }),
  }));
  return dashes.length > 1 ? [...entries, ...dashes] : entries;
}

/** A chart's data: a column a series where they share their x, and otherwise a row a point. */
export function chartTable(chart: Chart): Table {
  const { x, y, series } = chart;
  const shared = series[0]?.x ?? new Float64Array();
  if (series.every((one) => one.x.length === shared.length && one.x.every((value, i) => value === shared[i]))) {
    const heading = ({ name, branch }: Series) => (branch === undefined ? name : `${branch}: ${name}`);
    const others = series.map((one) => ({ name: heading(one), unit: y.unit, values: one.y }));
    return { kind: 'table', columns: [{ ...x, values: shared }, ...others] };
  }
  const joined = (axis: 'x' | 'y') => Float64Array.from(series.flatMap((one) => [...one[axis]]));
  const names = series.flatMap((one) => Array.from(one.x, () => fullName(chart, one)));
  const columns = [
    { name: 'series', values: names },
    { ...x, values: joined('x') },
    { ...y, values: joined('y') },
  ];
  return { kind: 'table', columns };
}

function extentOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function powersOfTen(from: number, to: number, { height }: Size): number[] {
  const stride = Math.ceil((to - from + 1) / Math.max(2, (height - 60) / 22));
  return Array.from({ length: Math.floor((to - from) / stride) + 1 }, (_, i) => Number(`1e${from + i * stride}`));
}

function verticalAxis({ y, style }: Chart, values: readonly number[], size: Size): Axis {
  const label = labelOf(y);
  const [least, greatest] = values.length > 0 ? extentOf(values) : [1, 1];
  if (style === 'log-line') {
    const from = Math.floor(Math.log10(least));
    const to = Math.max(from + 1, Math.ceil(Math.log10(greatest)));
    return { label, scale: { type: 'log', domain: [10 ** from, 10 ** to] }, ticks: powersOfTen(from, to, size) };
  }
  if (style === 'counts') {
    const top = Math.max(10, 1.6 * greatest);
    const ticks = [0, ...powersOfTen(0, Math.floor(Math.log10(top)), size)];
    return { label, scale: { type: 'symlog', constant: 0.5, domain: [0, top], insetBottom: 4 }, ticks };
  }
  if (style === 'points') {
    const margin = 0.08 * (greatest - least || Math.abs(least) || 1);
    return { label, scale: { domain: [least - margin, greatest + margin] } };
  }
  return { label, scale: { domain: [Math.min(0, least), greatest > 0 ? 1.05 * greatest : 1] } };
}

function levelMarks(
  { levels, mark }: Chart,
  [from, to]: readonly number[],
  palette: Palette,
  c?: number,
): Plot.Markish[] {
  const { name, at: place } = mark ?? { name: 'c', at: levels && c };
  const shown = place !== undefined && place >= from && place <= to ? [place] : [];
  const side =
    (place ?? 0) > (from + to) / 2
      ? ({ textAnchor: 'end', dx: -4 } as const)
      : ({ textAnchor: 'start', dx: 4 } as const);
  return [
    levels?.safe &&
      Plot.rect([levels.safe], {
        x1: '0',
        x2: '1',
        fill: palette[levels.colour ?? 'safe'],
        fillOpacity: 0.12,
        clip: true,
      }),
    Plot.ruleX(shown, { strokeDasharray: '3 3' }),
    Plot.text(shown, {
      ...haloed(palette),
      ...side,
      x: Number,
      text: (at: number) => `${name} = ${figure(at, mark ? 4 : 3)}`,
      frameAnchor: 'top',
      dy: 4,
    }),
  ];
}

/** The row of the point at a pixel of a drawn chart, if one is near enough to be meant. */
export function rowAt({ series }: Chart, drawn: Figure, x: number, y: number): number | undefined {
  const away = (axis: 'x' | 'y', value: number, pixel: number) => Number(drawn.scale(axis)?.apply(value)) - pixel;
  const near = series
    .flatMap((one) =>
      (one.rows ?? []).map((row, i) => ({ row, distance: Math.hypot(away('x', one.x[i], x), away('y', one.y[i], y)) })),
    )
    .filter(({ distance }) => distance <= 20);
  return near.sort((a, b) => a.distance - b.distance).at(0)?.row;
}

/** Draws a chart, with a line at `c` if it runs against c. On the page, values show under the pointer and a row is ringed. */
export function drawChart(
  chart: Chart,
  size: Size,
  palette: Palette,
  c?: number,
  onPage?: { picked?: number },
): Figure {
  const { style } = chart;
  const series = chart.series.map((one) => {
    const [{ x, y }, name] = [one, fullName(chart, one)];
    return {
      colour: seriesColour(palette, one.colour),
      strokeDasharray: dashesOf(chart, one),
      half: x.length > 1 ? Math.abs(x[1] - x[0]) / 2 : Math.abs(x[0]) / 20 || 0.5,
      points: Array.from(x, (at, i) => ({
        name,
        row: one.rows?.[i],
        x: at,
        y: style !== 'log-line' || y[i] > 0 ? y[i] : NaN,
      })),
    };
  });
  const points = series.flatMap((one) => one.points).filter(({ x, y }) => Number.isFinite(x + y));
  const margin = style === 'histogram' ? Math.max(0, ...series.map(({ half }) => half)) : 0;
  const [from, to] = points.length > 0 ? extentOf(points.map(({ x }) => x)) : [0, 1];
  const domain = to > from || margin > 0 ? [from - margin, to + margin] : [from - 1, to + 1];
  type Point = (typeof points)[number];

  const data = series.map(({ points: own, colour, strokeDasharray, half }) => {
    if (style === 'histogram') {
      const sides = { x1: ({ x }: Point) => x - half, x2: ({ x }: Point) => x + half };
      return Plot.rectY(own, {
        ...sides,
        y1: 0,
        y2: 'y',
        fill: colour,
        fillOpacity: 0.85 / series.length,
        insetLeft: 0.5,
      });
    }

    return Plot.line(own, {
      x: 'x',
      y: 'y',
      stroke: colour,
      strokeWidth: 1.6,
      strokeDasharray,
      marker: style === 'points' || own.length < 3,
    });
  });
  const short = (value: number) => figure(value);
  const tipOptions = { x: 'x', y: 'y', channels: { ' ': 'name' }, format: { x: short, y: short } };
  const ringed = points.filter(({ row }) => row !== undefined && row === onPage?.picked);
  const ring = Plot.dot(ringed, { x: 'x', y: 'y', r: 7, stroke: palette.mark, strokeWidth: 2 });
  const tip = onPage
    ? Plot.tip(points, Plot.pointer({ ...tipOptions, fill: palette.paper, stroke: palette.muted }))
    : null;
  const [band, ...cursor] = levelMarks(chart, domain, palette, c);
  return figureOf(size, palette, {
    x: { label: labelOf(chart.x), scale: { domain, inset: style === 'points' ? 12 : 0 } },
    y: verticalAxis(
      chart,
      points.map(({ y }) => y),
      size,
    ),
    legend: legendFor(chart, palette),
    marks: [band, ...data, ...cursor, ring, tip],
  });
}
