import { computed } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { diagramTable } from '../../../kernels/topology/diagram-table.ts';
import type { Diagram, Range } from '../../../kernels/values.ts';
import { only, tracked } from '../../reactive/tracked.ts';
import type { Palette } from '../drawing/palette.ts';
import { penFor, type Size } from '../drawing/pen.ts';
import { diagramIn, wallText } from '../pipeline/levels.ts';
import { listenForGestures } from '../view/gestures.ts';
import { changeLook, marking, unmarking } from '../view/look.ts';
import { chooser, resetViewButton, View } from '../view/view.ts';
import { areaOf, drawDiagram, type Extent, placingOf, type Span, wholeExtent } from './diagram-figure.ts';
import { csvFile, type Figure, svgFile } from './figure.ts';
import { type Area, type Cloud, groupsOf, pairAt, pairPaths, stampPairs } from './pair-cloud.ts';

const DIMENSIONS: Readonly<Record<string, readonly number[]>> = {
  Loops: [1],
  Pieces: [0],
  Cavities: [2],
  All: [0, 1, 2],
};
const NO_EXTENT: Extent = { births: [0, 1], deaths: [0, 1] };
const ENDINGS = ['joins the rest', 'shuts', 'fills'];

/** A persistence diagram in which a pair can be picked. */
@customElement('ps-diagram')
export class DiagramView extends View {
  static override styles = [
    ...View.styles,
    css`
      .steered {
        cursor: crosshair;
      }
      /* The figure is replaced while it is dragged, so it must not be what the pointer holds. */
      svg {
        pointer-events: none;
      }
      footer.picked {
        gap: 2px;
        padding-right: 4px;
      }
      .picked span {
        flex: 1;
        color: var(--text);
        line-height: 1.15;
      }
    `,
  ];

  @tracked value?: Diagram | Range;
  @tracked c?: number;
  /** The pairs to start on. */
  @tracked opening?: string;
  @tracked private wanted?: string;
  /** Where the user has moved to, and from which whole view. Other pairs have another, and so start whole. */
  @tracked private moved?: { readonly from: Extent; readonly to: Extent };

  readonly #allGroups = computed(() => (this.value ? groupsOf(this.value) : []));
  readonly #groups = computed(() =>
    this.#allGroups.value.filter(({ dimension }) => DIMENSIONS[this.shown].includes(dimension)),
  );
  readonly #whole = computed(() => (this.#diagram ? wholeExtent(this.#diagram, this.#groups.value) : NO_EXTENT));
  readonly #figure = computed(() =>
    this.value && this.size.width > 0 ? this.#draw(this.value, this.size, this.palette) : undefined,
  );

  /** The figure is drawn again for each c, but its frame stays, and so the dots need not be. */
  readonly #placing = computed(() => {
    if (!only(() => this.#figure.value !== undefined)) return undefined;
    const side = (name: keyof Area) => only(() => areaOf(this.#figure.value)[name]);
    return placingOf(
      { left: side('left'), right: side('right'), top: side('top'), bottom: side('bottom') },
      this.#extent,
    );
  });

  private get shown(): string {
    return [this.wanted, this.opening].find((name) => name && Object.hasOwn(DIMENSIONS, name)) ?? 'Loops';
  }

  get #diagram(): Diagram | undefined {
    return this.value && diagramIn(this.value);
  }

  get #cloud(): Cloud | undefined {
    const [diagram, placing] = [this.#diagram, this.#placing.value];
    return diagram && placing && { diagram, groups: this.#groups.value, placing };
  }

  get #picked(): number | undefined {
    const mark = this.looking('mark');
    return mark?.diagram === this.#diagram ? mark?.pair : undefined;
  }

  get #extent(): Extent {
    return this.moved?.from === this.#whole.value ? this.moved.to : this.#whole.value;
  }

  #draw(value: Diagram | Range, size: Size, palette: Palette): Figure {
    const scene = { value, groups: this.#groups.value, extent: this.#extent, c: this.c, picked: this.#picked };
    return drawDiagram(scene, size, palette);
  }

  protected override paint(): void {
    if (!this.#cloud) return;
    const pen = penFor(this.shadowed('canvas'), this.size);
    const image = new ImageData(pen.canvas.width, pen.canvas.height);
    stampPairs(image, devicePixelRatio, this.#cloud, this.palette);
    pen.putImageData(image, 0, 0);
  }

  protected override firstUpdated(): void {
    listenForGestures(this.shadowed('.steered'), {
      drag: (dx, dy) => this.#move(1, 0, 0, dx, dy),
      zoom: (factor, x, y) => this.#move(factor, x, y, 0, 0),
      reset: () => (this.moved = undefined),
      tap: (x, y) => this.#pick(this.#cloud && pairAt(this.#cloud, x, y)),
    });
  }

  /** Zooms about pixel (x, y), and shifts by (dx, dy) pixels. */
  #move(factor: number, x: number, y: number, dx: number, dy: number): void {
    if (!this.#placing.value) return;
    const { left, right, top, bottom } = this.#placing.value;
    const length = ({ births }: Extent) => births[1] - births[0];
    const zoom = length(this.#whole.value) / length(this.#extent);
    const shrink = zoom / Math.max(1, Math.min(1e4, zoom * factor));
    const moved = ([from, to]: Span, about: number, by: number): Span => {
      const start = from + (to - from) * (about * (1 - shrink) - by);
      return [start, start + (to - from) * shrink];
    };
    const extent = {
      births: moved(this.#extent.births, (x - left) / (right - left), dx / (right - left)),
      deaths: moved(this.#extent.deaths, (y - bottom) / (top - bottom), dy / (top - bottom)),
    };
    this.moved = { from: this.#whole.value, to: extent };
  }

  #pick(pair: number | undefined): void {
    if (this.#diagram && pair !== undefined) changeLook(this, marking(this.look, this.#diagram, pair));
  }

  /** Page Up and Page Down walk the picked pair's group in order of death; at first, the topmost group. */
  #step(event: KeyboardEvent): void {
    const [diagram, picked] = [this.#diagram, this.#picked];
    const direction = ['PageDown', '', 'PageUp'].indexOf(event.key) - 1;
    if (!diagram || Math.abs(direction) !== 1) return;
    event.preventDefault();
    const group = this.#groups.value.findLast(({ pairs }) =>
      picked === undefined ? pairs.length > 0 : pairs.includes(picked),
    );
    const order = group?.pairs.toSorted((a, b) => diagram.death[a] - diagram.death[b] || a - b);
    this.#pick(order?.[picked === undefined ? 0 : order.indexOf(picked) + direction]);
  }

  #svg(value: Diagram | Range, size: Size, palette: Palette): Blob {
    const drawn = this.#draw(value, size, palette);
    const placing = placingOf(areaOf(drawn), this.#extent);
    drawn.prepend(...pairPaths({ diagram: diagramIn(value), groups: this.#groups.value, placing }, palette));
    return svgFile(drawn, palette);
  }

  protected override tools(): unknown {
    const { value } = this;
    if (!value) return nothing;
    return [
      resetViewButton(this.#extent, this.#whole.value, () => (this.moved = undefined)),
      chooser('Pairs to show', Object.keys(DIMENSIONS), this.shown, (shown) => (this.wanted = shown)),
      this.figureButton(
        'svg',
        'the diagram',
        (sheet, palette) => this.#svg(value, sheet, palette),
        this.shown === 'Loops' ? '' : this.shown,
      ),
      this.saveButton('csv', 'the pairs', () => csvFile(diagramTable(value))),
    ];
  }

  protected body(): TemplateResult {
    return html`
      <canvas></canvas>
      <div
        class="steered"
        tabindex="0"
        role="img"
        aria-label="Persistence diagram. Page Up and Page Down pick a pair; arrow keys move; + and − zoom; 0 resets."
        @keydown=${(event: KeyboardEvent) => this.#step(event)}
      >
        ${this.#figure.value}
      </div>
    `;
  }

  protected override footer(): unknown {
    const [diagram, pair] = [this.#diagram, this.#picked];
    if (!diagram || pair === undefined) return html`<footer>Click a pair to find it in the part.</footer>`;
    const [birth, death] = [diagram.birth[pair], diagram.death[pair]];
    const name = this.#allGroups.value.find(({ pairs }) => pairs.includes(pair))?.one;
    const fate = death < Infinity ? `${ENDINGS[diagram.dimension[pair]]} at a ${wallText(death)} wall` : 'never ends';
    const preview = () => changeLook(this, { preview: death < Infinity ? birth + 0.8 * (death - birth) : birth });
    const clear = () => changeLook(this, unmarking(this.look));
    return html`<footer class="picked">
      <span role="status">${name} ${fate}</span>
      <button title="Preview the wall shortly before that" @click=${preview}>Preview</button>
      <button class="quiet" aria-label="Clear the mark" title="Clear the mark" @click=${clear}>✕</button>
    </footer>`;
  }
}
