import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { figure } from '../../../kernels/support/text.ts';
import { controlStyles } from '../../widgets/controls.css.ts';
import { cleanLevels, levelSpan, safeLevels, wallText } from '../pipeline/levels.ts';
import type { Subject } from '../pipeline/subject.ts';
import { changeLook } from '../view/look.ts';
import { slid } from '../view/view.ts';

const STRETCHES = ['clean', 'touching', 'pores shut'];

/** Previews a wall in all views. Each subject's safe band lies under the thumb. */
@customElement('ps-thickness')
export class ThicknessSlider extends LitElement {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: block;
        position: relative;
        height: 38px;
        color: var(--muted);
        font-size: 11px;
        font-variant-numeric: tabular-nums;
      }
      .track,
      .names {
        position: absolute;
        inset: 6px 7px auto;
      }
      .track {
        display: grid;
        gap: 1px;
        height: 10px;
        overflow: hidden;
        border-radius: 3px;
        background: color-mix(in srgb, var(--muted) 22%, transparent);
      }
      .track > div {
        position: relative;
      }
      .track i {
        position: absolute;
        inset-block: 0;
      }
      .track .chosen {
        width: 2px;
        margin-left: -1px;
        background: var(--text);
      }
      .names {
        top: 21px;
        display: flex;
        justify-content: space-between;
        height: 16px;
      }
      .names span {
        position: absolute;
        display: flex;
        justify-content: center;
        container-type: inline-size;
        white-space: nowrap;
      }
      .names b {
        font-weight: normal;
      }
      @container (width < 44px) {
        .names b {
          display: none;
        }
      }
      input {
        position: relative;
        width: 100%;
        height: 22px;
        margin: 0;
        appearance: none;
        background: none;
        cursor: ew-resize;
      }
      input::-webkit-slider-thumb {
        appearance: none;
        width: 14px;
        height: 20px;
        border: 2px solid var(--accent);
        border-radius: 5px;
        background: var(--panel);
      }
      input::-moz-range-thumb {
        width: 10px;
        height: 16px;
        border: 2px solid var(--accent);
        border-radius: 5px;
        background: var(--panel);
      }
    `,
  ];

  @property({ attribute: false }) subjects: readonly Subject[] = [];
  /** One for each subject's band. */
  @property({ attribute: false }) colours: readonly string[] = [];

  protected override render(): TemplateResult | typeof nothing {
    const { subjects } = this;
    const c = subjects.find((subject) => subject.c !== undefined)?.c;
    if (c === undefined) return nothing;
    const span = levelSpan(
      subjects.flatMap(({ topology }) => topology ?? []),
      subjects.flatMap(({ chosen }) => chosen ?? []),
    );
    // Steps of a round wall, so that the one applied reads well.
    const rough = (2 * (span[1] - span[0])) / 150;
    const step = Number(`1e${Math.floor(Math.log10(rough))}`);
    const [least, most] = [Math.floor((2 * span[0]) / step), Math.ceil((2 * span[1]) / step)];
    const share = (level: number) => 100 * Math.max(0, Math.min(1, ((2 * level) / step - least) / (most - least)));
    const between = (from: number, to: number) => `left: ${share(from)}%; right: ${100 - share(to)}%`;
    const wallAt = (steps: number) => Number((steps * step).toPrecision(12));

    const bands = subjects.map(({ topology, chosen }) => ({
      safe: safeLevels(topology),
      clean: cleanLevels(topology),
      chosen,
    }));
    const band = ({ safe, clean, chosen }: (typeof bands)[number], i: number) => {
      const stretch = ([from, to]: readonly number[], opacity: number) =>
        html`<i style="${between(from, to)}; background: ${this.colours[i]}; opacity: ${opacity}"></i>`;
      return html`<div>
        ${safe && stretch(safe, 0.5)}${clean && stretch(clean, 1)}
        ${chosen === undefined ? nothing : html`<i class="chosen" style="left: ${share(chosen)}%"></i>`}
      </div>`;
    };
    const [{ safe, clean }] = bands;
    const stops = bands.length === 1 && safe && clean && [-Infinity, ...clean, safe[1], Infinity];
    const tooThin = subjects[0].field?.provenance?.signed ? 'breaks' : 'pinholes';
    const names = stops
      ? [tooThin, ...STRETCHES].map(
          (name, i) => html`<span style=${between(stops[i], stops[i + 1])}><b>${name}</b></span>`,
        )
      : html`<b>${figure(wallAt(least))}</b><b>${figure(wallAt(most))} mm</b>`;
    return html`
      <div class="track">${bands.map(band)}</div>
      <div class="names" aria-hidden="true">${names}</div>
      <input
        type="range"
        aria-label="Wall thickness to preview"
        aria-valuetext=${wallText(c)}
        min=${least}
        max=${most}
        .value=${live(String(Math.round((2 * c) / step)))}
        @input=${(event: Event) => changeLook(this, { preview: wallAt(slid(event)) / 2 })}
      />
    `;
  }
}
