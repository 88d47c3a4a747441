// What every plot shares: its frame, its legend and its saving.

import * as Plot from '@observablehq/plot';
import { csvOf } from '../../../formats/writers/csv.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Table } from '../../../kernels/values.ts';
import { FONT_FACE_CSS } from '../drawing/font.ts';
import { FIGURE_FONT, type Palette, TYPE_UNITS } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';

export type Figure = SVGSVGElement & Plot.Plot;

export interface LegendEntry {
  readonly name: string;
  readonly colour: string;
  /** Shown as a piece of line with these dashes, and not as a dot. */
  readonly dashes?: string;
}

export interface Axis {
  readonly label: string;
  readonly scale: Plot.ScaleOptions & { readonly domain: readonly number[] };
  readonly ticks?: readonly number[];
  /** Room for its numbers, for an axis that must not shift as they change. */
  readonly room?: number;
}

const LEGEND_ROW = 15;

const DASH: Plot.VectorShapeImplementation = {
  draw(path) {
    path.moveTo(0, 0);
    path.lineTo(16, 0);
  },
};

const ruler = document.createElement('canvas').getContext('2d');

function widthOf(text: string): number {
  if (ruler) Object.assign(ruler, { font: `${TYPE_UNITS}px ${FIGURE_FONT}`, textRendering: 'geometricPrecision' });
  return ruler?.measureText(text).width ?? 7 * text.length;
}

/** Plot's own legends are HTML, which a saved SVG would lack. */
function legendOf(
  entries: readonly LegendEntry[],
  room: number,
  start: number,
): { marks: Plot.Markish[]; height: number } {
  let [x, row] = [0, 0];
  const placed = entries.map((entry) => {
    const indent = entry.dashes === undefined ? 12 : 20;
    const length = indent + widthOf(entry.name);
    if (x > 0 && x + length > room) [x, row] = [0, row + 1];
    x += length + 10;
    return { ...entry, dx: start + x - length - 10, indent, row };
  });
  const marks = placed.flatMap(({ name, colour, dashes, dx, indent, row: own }) => {
    const place = { frameAnchor: 'top-left', dy: (own - row - 1) * LEGEND_ROW + 3 } as const;
    const stroke = { stroke: colour, strokeWidth: 1.6, strokeDasharray: dashes, strokeLinecap: 'butt' };
    return [
      dashes === undefined
        ? Plot.dot([0], { ...place, dx: dx + 4, r: 3.5, fill: colour })
        : Plot.vector([0], { ...place, ...stroke, dx, anchor: 'start', shape: DASH, length: 0 }),
      Plot.text([0], { ...place, dx: dx + indent, text: () => name, lineAnchor: 'middle' }),
    ];
  });
  return { marks, height: entries.length > 0 ? (row + 1) * LEGEND_ROW + 6 : 8 };
}

function tickText(value: unknown): string {
  if (typeof value !== 'number') return String(value);
  if (value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5)) {
    const [digits, power] = Number(value.toPrecision(6)).toExponential().split('e');
    const raised = String(Number(power)).replaceAll(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻');
    return `${digits === '1' ? '' : `${digits.replace('-', '−')}×`}10${raised}`;
  }
  return figure(value, 6).replace('-', '−');
}

/** The room that an axis needs for its widest number. */
function tickWidth({
  ticks,
  scale: {
    domain: [from, to],
  },
}: Axis): number {
  const step = 10 ** Math.floor(Math.log10((to - from) / 8 || 1));
  const likely = [from, to].flatMap((end) => [0, 1].map((more) => (Math.round(end / step) + more) * step));
  return Math.max(16, ...(ticks ?? likely).map((tick) => widthOf(tickText(Number(tick.toPrecision(12))))));
}

/** Axes, grid and legend around some marks. */
export function figureOf(
  { width, height }: Size,
  palette: Palette,
  { x, y, legend, marks }: { x: Axis; y: Axis; legend: readonly LegendEntry[]; marks: readonly Plot.Markish[] },
): Figure {
  const marginLeft = 29 + Math.ceil(y.room ?? tickWidth(y));
  // The legend starts over the axis, unless starting at the very edge saves a row.
  const [flush, wide] = [0, 8 - marginLeft].map((start) => legendOf(legend, width - marginLeft - start - 4, start));
  const key = wide.height < flush.height ? wide : flush;
  const axis = { labelAnchor: 'center', labelArrow: 'none', tickSize: 3, tickFormat: tickText } as const;
  const across = x.ticks ? { ticks: x.ticks } : { tickSpacing: Math.max(64, 2 * tickWidth(x)) };
  const upward = y.ticks ? { ticks: y.ticks } : { tickSpacing: height > 400 ? 60 : 30 };
  return Plot.plot({
    // In a pane squeezed very small, the figure is cut off rather than turned inside out.
    width: Math.max(width, marginLeft + 50),
    height: Math.max(height, key.height + 60),
    marginLeft,
    marginRight: 14,
    marginBottom: 36,
    marginTop: key.height,
    style: { color: palette.ink, fontFamily: FIGURE_FONT, fontSize: `${TYPE_UNITS}px`, background: 'none' },
    x: { label: x.label, ...x.scale },
    y: { label: y.label, ...y.scale },
    marks: [
      Plot.gridY({ ...upward, stroke: palette.muted, strokeOpacity: 0.14 }),
      Plot.axisX({ ...axis, ...across, labelOffset: 31 }),
      Plot.axisY({ ...axis, ...upward, labelOffset: marginLeft - 5 }),
      Plot.frame({ stroke: palette.muted, strokeOpacity: 0.6 }),
      ...marks,
      ...key.marks,
    ],
  }) as Figure;
}

/** Options for text that stands over data. */
export function haloed({ paper }: Palette): Plot.TextOptions {
  return { stroke: paper, strokeWidth: 3, fill: 'currentColor' };
}

export function svgElement(name: string, attributes: Readonly<Record<string, string | number>>): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/** A figure as a file that stands alone, on the theme's paper. */
export function svgFile(drawn: Figure, palette: Palette): Blob {
  drawn.querySelector('style')?.remove();
  drawn.prepend(svgElement('rect', { width: '100%', height: '100%', fill: palette.paper }));
  drawn.append(Object.assign(svgElement('style', {}), { textContent: FONT_FACE_CSS }));
  // Drawing programs read attributes more surely than styles.
  drawn.removeAttribute('style');
  for (const [key, value] of Object.entries({
    color: palette.ink,
    'font-family': FIGURE_FONT,
    'font-size': TYPE_UNITS,
  })) {
    drawn.setAttribute(key, String(value));
  }
  const text = new XMLSerializer().serializeToString(drawn);
  // XML cannot hold control characters, even escaped.
  return new Blob([text.replaceAll(/[^\t\n\r -\u{d7ff}\u{e000}-\u{fffd}\u{10000}-\u{10ffff}]/gu, '')], {
    type: 'image/svg+xml',
  });
}

export function csvFile(table: Table): Blob {
  return new Blob([csvOf(table)], { type: 'text/csv' });
}
