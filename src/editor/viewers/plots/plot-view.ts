import { computed } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { rowCount } from '../../../formats/writers/csv.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Column, Table } from '../../../kernels/values.ts';
import { only, tracked } from '../../reactive/tracked.ts';
import type { Palette } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import { chooser, View } from '../view/view.ts';
import { type Chart, chartTable, drawChart, labelOf, rowAt } from './chart.ts';
import { csvFile, type Figure, svgFile } from './figure.ts';

/** Charts and tables by name, each made when it is asked for. */
export type Choices = ReadonlyMap<string, () => Chart | Table>;

const MOST_ROWS = 500;

/** Writes all numbers of a column in one manner. */
function cellsOf({ values }: Column): string[] {
  if (!(values instanceof Float64Array)) return values.slice(0, MOST_ROWS);
  const numbers = values.subarray(0, MOST_ROWS);
  const finite = numbers.filter(Number.isFinite);
  const isTiny = finite.some((value) => value !== 0 && Math.abs(value) < 1e-3);
  const digits = finite.every(Number.isInteger) ? {} : { minimumSignificantDigits: 4, maximumSignificantDigits: 4 };
  return Array.from(numbers, (value) => {
    if (Number.isNaN(value)) return '–';
    return isTiny
      ? value.toExponential(2)
      : value.toLocaleString('en-US', Math.abs(value) < 1e4 ? digits : { maximumFractionDigits: 0 });
  });
}

/** A single row of measures reads better as a list. */
function listed(table: Table): Table {
  if (rowCount(table) !== 1 || table.columns.some(({ values }) => Array.isArray(values))) return table;
  const values = table.columns.map((column) => cellsOf(column)[0] ?? '');
  return {
    kind: 'table',
    columns: [
      { name: 'Measure', values: table.columns.map(labelOf) },
      { name: 'Value', values },
    ],
  };
}

function tableOf(table: Table, name: string, picked?: number, pick?: (row: number) => void): TemplateResult {
  const rows = rowCount(table);
  const columns = table.columns.map((column) => ({
    ...column,
    cells: cellsOf(column),
    type: Array.isArray(column.values) ? 'words' : '',
  }));
  const row = (_: unknown, i: number) =>
    html`<tr
      tabindex=${pick ? 0 : nothing}
      aria-current=${pick ? i === picked : nothing}
      title=${pick ? 'Show this part' : nothing}
      @click=${() => pick?.(i)}
      @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && pick?.(i)}
    >
      ${columns.map(({ cells, type }) => html`<td class=${type}>${cells[i]}</td>`)}
    </tr>`;
  return html`<div class="table" tabindex="0" role="region" aria-label=${name}>
    <table>
      <thead>
        <tr>
          ${columns.map(
            (column) =>
              html`<th scope="col" class=${column.type}>
                ${column.name}${
                  column.unit &&
                  html`<br />
                    (${column.unit})`
                }
              </th>`,
          )}
        </tr>
      </thead>
      <tbody>
        ${Array.from({ length: Math.min(rows, MOST_ROWS) }, row)}
      </tbody>
    </table>
    ${rows > MOST_ROWS ? html`<p>The first ${MOST_ROWS} of ${figure(rows)} rows. The CSV file has them all.</p>` : nothing}
  </div>`;
}

/** One of several charts or tables. */
@customElement('ps-plot')
export class PlotView extends View {
  static override styles = [
    ...View.styles,
    css`
      .table {
        overflow: auto;
      }
      table {
        min-width: 100%;
        border-collapse: collapse;
        font-variant-numeric: tabular-nums;
      }
      th,
      td {
        padding: 3px 5px;
        border-bottom: 1px solid var(--border);
        text-align: right;
        white-space: nowrap;
      }

      th {
        position: sticky;
        top: 0;
        background: var(--panel);
        color: var(--muted);
        font-size: 11px;
        font-weight: 500;
        line-height: 1.2;
        vertical-align: bottom;
        white-space: normal;
      }
      tr > :first-child {
        padding-left: 10px;
      }
      tr > :last-child {
        padding-right: 10px;
      }
      tr[tabindex] {
        cursor: pointer;
        scroll-margin-top: 60px;
      }
      tr[tabindex]:hover {
        background: var(--raised);
      }
      tr[tabindex][aria-current='true'] {
        background: color-mix(in srgb, var(--accent) 14%, var(--panel));
      }
      .words {
        text-align: left;
      }
      p {
        margin: 8px 10px;
        color: var(--muted);
      }
    `,
  ];

  @tracked choices: Choices = new Map();
  /** The level to mark in a chart against c. */
  @tracked c?: number;
  /** The name of the choice to start on. */
  @tracked opening?: string;
  /** In a comparison of lists: the row on show, and the way to show another. */
  @tracked picked?: number;
  @tracked pick?: (row: number) => void;
  @tracked private wanted = '';

  readonly #shown = computed(() => only(() => this.choices.get(this.#chosen))?.());

  readonly #drawing = computed(() => {
    const [shown, { picked }] = [this.#shown.value, this];
    if (shown?.kind === 'chart') return drawChart(shown, this.size, this.palette, shown.levels && this.c, { picked });
    const pick = only(() => this.pick !== undefined) ? (row: number) => this.pick?.(row) : undefined;
    return shown && tableOf(pick ? shown : listed(shown), this.name, picked, pick);
  });

  get #chosen(): string {
    return [this.wanted, this.opening, ...this.choices.keys()].find((name) => name && this.choices.has(name)) ?? '';
  }

  /** Keeps the row on show in sight, when it or the room for it changes. */
  protected override paint(): void {
    if (this.picked === undefined || this.size.height === 0) return;
    this.renderRoot.querySelector('tr[aria-current="true"]')?.scrollIntoView({ block: 'nearest' });
  }

  protected override tools(): unknown {
    const [shown, names] = [this.#shown.value, [...this.choices.keys()]];
    if (!shown) return nothing;
    const detail = names.length > 1 ? this.#chosen : '';
    const plot = (chart: Chart) => (sheet: Size, palette: Palette) =>
      svgFile(drawChart(chart, sheet, palette, this.c), palette);
    return [
      names.length > 1 ? chooser('What to show', names, this.#chosen, (name) => (this.wanted = name)) : nothing,
      shown.kind === 'chart' ? this.figureButton('svg', 'the plot', plot(shown), detail) : nothing,
      this.saveButton('csv', 'the data', () => csvFile(shown.kind === 'chart' ? chartTable(shown) : shown), detail),
    ];
  }

  protected body(): unknown {
    const shown = this.#shown.value;
    if (!shown || this.size.width === 0) return nothing;
    if (shown.kind === 'table') return this.#drawing.value;
    const onPress = ({ clientX, clientY }: PointerEvent) => {
      const drawn = this.shadowed<Figure>('.body svg');
      const { left, top } = drawn.getBoundingClientRect();
      const row = rowAt(shown, drawn, clientX - left, clientY - top);
      if (row !== undefined) this.pick?.(row);
    };
    // Heard on the way down, since the plot's own tip keeps the press to itself.
    return html`<div
      role="img"
      aria-label="${labelOf(shown.y)} against ${labelOf(shown.x)}"
      @pointerdown=${{ handleEvent: onPress, capture: true }}
    >
      ${this.#drawing.value}
    </div>`;
  }
}
