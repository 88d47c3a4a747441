import { computed } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { InputError, messageOf } from '../../../kernels/support/errors.ts';
import { only, tracked } from '../../reactive/tracked.ts';
import { Watcher } from '../../reactive/watcher.ts';
import { controlStyles } from '../../widgets/controls.css.ts';
import { download } from '../../widgets/download.ts';
import { type Palette, PALETTES } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import { type FigureRequest, finishedPng, finishedSvg } from '../figures/files.ts';
import { figureSettings, type Sheet, sheetFor } from '../figures/settings.ts';
import { FIRST_LOOK, type Look } from './look.ts';

const frameStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
    background: var(--panel);
    font-size: 12px;
  }
  header,
  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: 2px;
    min-height: 28px;
    padding: 0 4px 0 10px;
  }
  /* In a narrow pane the tools go under the title, and do not squeeze it out. */
  header {
    flex-wrap: wrap;
    justify-content: flex-end;
    gap: 0 2px;
  }
  .tools {
    display: flex;
    align-items: center;
    gap: 2px;
    min-width: 0;
  }
  footer {
    gap: 8px;
    padding-right: 10px;
    color: var(--muted);
    font-variant-numeric: tabular-nums;
  }
  footer input[type='range'] {
    flex: 1;
    min-width: 40px;
    margin: 0;
  }
  output {
    white-space: nowrap;
  }
  button,
  select {
    min-height: 22px;
    padding-inline: 5px;
  }
  select {
    flex-shrink: 100;
    max-width: 170px;
    min-width: 28px;
    margin-right: 2px;
  }
  header button {
    flex: none;
    color: var(--muted);
    font-size: 11px;
  }
  .body {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .body > * {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  .steered {
    cursor: grab;
    touch-action: none;
    user-select: none;
  }
  .message {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 8px;
    padding: 16px;
    color: var(--muted);
    text-align: center;
    overflow-wrap: anywhere;
  }

  :host([stale]) .body {
    opacity: 0.4;
    transition: opacity 0.15s 0.25s;
  }
  [role='alert'] {
    color: var(--error);
  }
`;

/** A labelled drop-down list of words. */
export function chooser(
  label: string,
  options: readonly string[],
  chosen: string,
  choose: (option: string) => void,
): TemplateResult {
  const onChange = (event: Event) => choose(options[(event.target as HTMLSelectElement).selectedIndex]);
  return html`<select aria-label=${label} title=${label} @change=${onChange}>
    ${options.map((option) => html`<option .selected=${live(option === chosen)}>${option}</option>`)}
  </select>`;
}

/** Puts a view back as it was at first. It shows only once the view has been moved. */
export function resetViewButton<T>(now: T, first: T, reset: (first: T) => void): unknown {
  if (JSON.stringify(now) === JSON.stringify(first)) return nothing;
  return html`<button class="quiet" title="Reset the view" aria-label="Reset the view" @click=${() => reset(first)}>
    ↺
  </button>`;
}

/** The value of the slider that an event came from. */
export function slid(event: Event): number {
  return (event.target as HTMLInputElement).valueAsNumber;
}

/** Draws a view as a figure to save, whose size and colours need not be those on screen. */
type DrawFigure = (sheet: Sheet, palette: Palette) => Blob | Promise<Blob>;

/**
 * A pane: a row with its title and tools, and a body whose size it knows. Its fields are `@tracked`, so that costly
 * work in a `computed` is done again only when something that it read has changed.
 */
export abstract class View extends Watcher {
  static override styles = [controlStyles, frameStyles];

  @tracked palette: Palette = PALETTES.light;
  @tracked look: Look = FIRST_LOOK;
  /** The start of the names of saved files. */
  @tracked name = 'figure';
  @tracked protected size: Size = { width: 0, height: 0 };
  @tracked private saving?: string;
  @tracked private saveError?: string;

  readonly #observer = new ResizeObserver(([{ contentRect }]) => {
    const [width, height] = [contentRect.width, contentRect.height].map(Math.floor);
    if (width > 0 && height > 0 && (width !== this.size.width || height !== this.size.height)) {
      this.size = { width, height };
    }
  });

  readonly #painted = computed(() => this.paint());

  protected abstract body(): unknown;

  /** What a template cannot do, such as drawing on a canvas. It follows an update, if something that it read has changed. */
  protected paint(): void {}

  protected tools(): unknown {
    return nothing;
  }

  protected footer(): unknown {
    return nothing;
  }

  protected shadowed<T extends Element>(selector: string): T {
    return this.renderRoot.querySelector(selector) as T;
  }

  /** One part of the look. Work that reads only this is not done again when another part changes. */
  protected looking<K extends keyof Look>(part: K): Look[K] {
    return only(() => this.look[part]);
  }

  /** `detail` goes into the file's name, and names the plot that the figure reopens on. */
  protected figureButton(extension: 'png' | 'svg', what: string, draw: DrawFigure, detail = ''): TemplateResult {
    const make = async () => {
      const settings = figureSettings();
      if (settings.carriesGraph && this.hasAttribute('stale'))
        throw new InputError('This view is out of date, so its graph would not give this figure. Run the graph first.');
      const [sheet, request] = [sheetFor(settings, this.size), { pane: this.name, plot: detail } as FigureRequest];
      if (settings.carriesGraph)
        this.dispatchEvent(new CustomEvent('figure', { detail: request, bubbles: true, composed: true }));
      const drawn = await draw(sheet, settings.background === 'theme' ? this.palette : PALETTES.light);
      return (extension === 'png' ? finishedPng : finishedSvg)(drawn, sheet, request.graph);
    };
    return this.saveButton(extension, what, make, detail);
  }

  protected saveButton(extension: string, what: string, make: () => Blob | Promise<Blob>, detail = ''): TemplateResult {
    const save = async () => {
      if (this.saving) return;
      [this.saving, this.saveError] = [extension, undefined];
      const stem =
        `${this.name} ${detail}`
          .toLowerCase()
          .match(/[\p{L}\p{N}]+/gu)
          ?.join('-') ?? 'figure';
      try {
        download(`${stem}.${extension}`, await make());
      } catch (error) {
        this.saveError = messageOf(error);
      }
      this.saving = undefined;
    };
    const [format, busy] = [extension.toUpperCase(), this.saving === extension];
    const help = `Save ${what} as ${format}`;
    return html`<button class="quiet" title=${help} aria-label=${help} aria-busy=${busy} @click=${save}>
      ${busy ? 'Saving…' : format}
    </button>`;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    void this.updateComplete.then(() => this.isConnected && this.#observer.observe(this.shadowed('.body')));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
  }

  protected override updated(): void {
    return this.#painted.value;
  }

  protected override render(): TemplateResult {
    return html`
      <header>
        <slot name="title"></slot>
        <div class="tools">${this.tools()}<slot name="actions"></slot></div>
      </header>
      <div class="body">${this.body()}</div>
      ${this.footer()} ${this.saveError && html`<footer role="alert">${this.saveError}</footer>`}
    `;
  }
}
