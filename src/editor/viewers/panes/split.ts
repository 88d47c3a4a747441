import { css, html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';

const LEAST_SHARE = 0.08;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** Lays its children in a row, or a column, with dividers that can be dragged. */
@customElement('ps-split')
export class Split extends LitElement {
  static override styles = css`
    :host {
      display: block;
      position: relative;
      min-width: 0;
      min-height: 0;
    }
    slot {
      display: grid;
      gap: 1px;
      height: 100%;
      background: var(--border);
    }
    div {
      position: absolute;
      z-index: 1;
      touch-action: none;
      outline: none;
    }
    div[aria-orientation='vertical'] {
      inset-block: 0;
      width: 6px;
      margin-left: -3px;
      cursor: col-resize;
    }
    div[aria-orientation='horizontal'] {
      inset-inline: 0;
      height: 6px;
      margin-top: -3px;
      cursor: row-resize;
    }
    div:hover,
    div:focus-visible {
      background: color-mix(in srgb, var(--accent) 60%, transparent);
    }
  `;

  @property({ type: Boolean }) column = false;
  /** One for each child: its size at first. */
  @property({ attribute: false }) weights: readonly number[] = [1];
  /** Where the dividers stand, from 0 to 1. */
  @state() private stops: readonly number[] = [];

  #isDragged = false;

  protected override willUpdate(changed: PropertyValues): void {
    if (this.stops.length !== this.weights.length - 1) this.#isDragged = false;
    if (this.#isDragged || !changed.has('weights')) return;
    const sumTo = (end: number) => this.weights.slice(0, end).reduce((a, b) => a + b);
    this.stops = this.weights.slice(1).map((_, i) => sumTo(i + 1) / sumTo(this.weights.length));
  }

  #move(index: number, to: number): void {
    this.#isDragged = true;
    const [least, most] = [(this.stops[index - 1] ?? 0) + LEAST_SHARE, (this.stops[index + 1] ?? 1) - LEAST_SHARE];
    this.stops = this.stops.with(index, Math.max(least, Math.min(most, to)));
  }

  #divider(stop: number, index: number): TemplateResult {
    const onMove = (event: PointerEvent) => {
      if (!(event.target as Element).hasPointerCapture(event.pointerId)) return;
      const { left, top, width, height } = this.getBoundingClientRect();
      this.#move(index, this.column ? (event.clientY - top) / height : (event.clientX - left) / width);
    };
    const onKey = (event: KeyboardEvent) => {
      if (!Object.hasOwn(KEY_STEPS, event.key)) return;
      event.preventDefault();
      event.stopPropagation();
      this.#move(index, stop + 0.04 * KEY_STEPS[event.key]);
    };
    return html`<div
      role="separator"
      tabindex="0"
      aria-label="Resize the views"
      aria-orientation=${this.column ? 'horizontal' : 'vertical'}
      aria-valuenow=${Math.round(100 * stop)}
      style="${this.column ? 'top' : 'left'}: ${100 * stop}%"
      @pointerdown=${(event: PointerEvent) => (event.target as Element).setPointerCapture(event.pointerId)}
      @pointermove=${onMove}
      @keydown=${onKey}
    ></div>`;
  }

  protected override render(): TemplateResult {
    const shares = [...this.stops, 1]
      .map((stop, i) => `minmax(0, ${100 * (stop - (this.stops[i - 1] ?? 0))}fr)`)
      .join(' ');
    const template = this.column ? `${shares} / minmax(0, 1fr)` : `minmax(0, 1fr) / ${shares}`;
    return html`<slot style="grid-template: ${template}"></slot>${this.stops.map((stop, i) => this.#divider(stop, i))}`;
  }
}
