import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import './split.ts';

export interface Tile {
  readonly id: string;
  readonly content: unknown;
}

/** Rows of nearly equal length, each with at most `columns` items. */
export function inRows<T>(items: readonly T[], columns: number): T[][] {
  const length = Math.ceil(items.length / Math.ceil(items.length / columns));
  return Array.from({ length: Math.ceil(items.length / length) }, (_, row) =>
    items.slice(row * length, (row + 1) * length),
  );
}

/** Rows of panes with dividers between them. */
export function drawTiles(rows: readonly (readonly Tile[])[], heights: readonly number[]): TemplateResult {
  const row = (tiles: readonly Tile[]) =>
    html`<ps-split .weights=${tiles.map(() => 1)}
      >${repeat(
        tiles,
        ({ id }) => id,
        ({ content }) => content,
      )}</ps-split
    >`;
  return html`<ps-split column .weights=${heights}>${rows.map(row)}</ps-split>`;
}
