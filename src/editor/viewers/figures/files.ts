// The file of a figure: the drawing, with its size on paper and the graph that made it.

import { utf8 } from '../../../formats/encoding.ts';
import { densityChunk, pngChunk } from '../../../formats/png-chunks.ts';
import { FIGURE_MARK, graphToFragment } from '../../../runtime/documents/bundle.ts';
import type { Graph } from '../../../runtime/graph/graph.ts';
import type { Palette } from '../drawing/palette.ts';
import { type Pen, penFor } from '../drawing/pen.ts';
import { savedDensity, type Sheet } from './settings.ts';

/** Goes up to whoever holds the graph, and comes back with it. */
export interface FigureRequest {
  /** The title of the pane. */
  readonly pane: string;
  /** The name of the plot that is being saved. */
  readonly plot: string;
  graph?: Graph;
}

/** A drawing large enough to print, on the palette's paper unless its sheet is clear. */
export function pngOf(sheet: Sheet, palette: Palette, draw: (pen: Pen) => void): Promise<Blob> {
  const pen = penFor(document.createElement('canvas'), sheet, savedDensity(sheet));
  pen.fillStyle = palette.paper;
  if (!sheet.isClear) pen.fillRect(0, 0, sheet.width + 1, sheet.height + 1);
  draw(pen);
  return new Promise((resolve, reject) =>
    pen.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be made.')))),
  );
}

/** The signature and the header chunk. */
const PNG_HEAD = 33;

export async function finishedPng(png: Blob, sheet: Sheet, graph?: Graph): Promise<Blob> {
  const pixelsPerMetre = (savedDensity(sheet) * sheet.unitsPerInch) / 0.0254;
  const density = densityChunk([pixelsPerMetre, pixelsPerMetre]);
  const text = graph ? [pngChunk('tEXt', utf8(`${FIGURE_MARK}\0${graphToFragment(graph)}\n`))] : [];
  return new Blob([png.slice(0, PNG_HEAD), density, ...text, png.slice(PNG_HEAD)], { type: 'image/png' });
}

export async function finishedSvg(svg: Blob, sheet: Sheet, graph?: Graph): Promise<Blob> {
  const page = new DOMParser().parseFromString(await svg.text(), 'image/svg+xml');
  const root = page.documentElement;
  for (const side of ['width', 'height'] as const) {
    root.setAttribute(side, `${Number(((25.4 * sheet[side]) / sheet.unitsPerInch).toFixed(2))}mm`);
  }
  if (sheet.isClear) root.querySelector(':scope > rect')?.remove();
  const metadata = page.createElementNS(root.namespaceURI, 'metadata');
  if (graph) root.prepend(Object.assign(metadata, { id: FIGURE_MARK, textContent: graphToFragment(graph) }));
  return new Blob([new XMLSerializer().serializeToString(root)], { type: svg.type });
}
