import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { messageOf } from '../../kernels/support/errors.ts';
import { controlStyles } from '../controls.css.ts';
import { download } from '../download.ts';
import { type FigureRequest, finishedPng, finishedSvg } from './figures/files.ts';
import { figureSettings, sheetFor } from './figures/settings.ts';
import { FIRST_LOOK, type Look } from './look.ts';
import { type Palette, PALETTES } from './palette.ts';
import type { Size } from './scene/camera.ts';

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

/** A pane: a row with its title and tools, and a body whose size it knows. */
export abstract class View extends LitElement {
  static override styles = [controlStyles, frameStyles];

  @property({ attribute: false }) palette: Palette = PALETTES.light;
  @property({ attribute: false }) look: Look = FIRST_LOOK;
  /** The start of the names of saved files. */
  @property() name = 'figure';
  @state() protected size: Size = { width: 0, height: 0 };
  @state() private saving?: string;
  @state() private saveError?: string;

  readonly #observer = new ResizeObserver(([{ contentRect }]) => {
    const [width, height] = [contentRect.width, contentRect.height].map(Math.floor);
    if (width > 0 && height > 0 && (width !== this.size.width || height !== this.size.height)) {
      this.size = { width, height };
    }
  });

  protected abstract body(): unknown;

  protected tools(): unknown {
    return nothing;
  }

  protected footer(): unknown {
    return nothing;
  }

  protected shadowed<T extends Element>(selector: string): T {
    return this.renderRoot.querySelector(selector) as T;
  }

  /** `make` draws at this view's size and in its colours, which for that moment are those of the figure to save. */
  async #figure(extension: string, make: () => Blob | Promise<Blob>, plot: string): Promise<Blob> {
    const [settings, { size, palette }] = [figureSettings(), this];
    const [sheet, request] = [sheetFor(settings, size), { plot } as FigureRequest];
    if (settings.carriesGraph)
      this.dispatchEvent(new CustomEvent('figure', { detail: request, bubbles: true, composed: true }));
    let made: Blob | Promise<Blob>;
    try {
      [this.size, this.palette] = [sheet, settings.background === 'theme' ? palette : PALETTES.light];
      made = make();
    } finally {
      [this.size, this.palette] = [size, palette];
    }
    return (extension === 'png' ? finishedPng : finishedSvg)(await made, sheet, request.graph);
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
        download(
          `${stem}.${extension}`,
          await (['png', 'svg'].includes(extension) ? this.#figure(extension, make, detail) : make()),
        );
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
