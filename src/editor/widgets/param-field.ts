import { css, type CSSResultGroup, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import {
  type ChoiceParam,
  type NumberParam,
  type Param,
  paramFromText,
  paramProblem,
  type ParamValue,
  type TextParam,
} from '../../runtime/params.ts';
import { Watcher } from '../reactive/watcher.ts';
import { controlStyles } from './controls.css.ts';

/** One up or down: a whole number by one, any other in its second significant digit. */
function stepped({ integer, min, max }: NumberParam, value: number, direction: number): number {
  const step = integer ? 1 : 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 1);
  return Math.min(max, Math.max(min, Number((value + direction * step).toPrecision(12))));
}

/** The labelled field of one parameter. */
@customElement('ps-field')
export class ParamField extends Watcher {
  static override styles: CSSResultGroup = [
    controlStyles,
    css`
      :host {
        display: grid;
        grid-template-columns: repeat(2, minmax(0, 1fr));
        column-gap: 8px;
      }
      label {
        display: grid;
        grid-column: 1 / -1;
        grid-template-columns: subgrid;
        align-items: center;
      }
      .name,
      button span {
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      .name {
        color: var(--label, inherit);
      }
      .field {
        position: relative;
        display: flex;
        min-width: 0;
      }
      .field > :is(input, select, button) {
        width: 100%;
        height: var(--control, 26px);
        min-height: 0;
        padding-inline: 5px;
        border-radius: 4px;
        text-overflow: ellipsis;
      }
      .field > select {
        padding-inline: 1px;
      }
      .field > button {
        justify-content: flex-start;
        gap: 4px;
      }
      .field > input.measured {
        padding-right: calc(var(--unit) * 1.3ch + 5px);
      }
      .unit {
        position: absolute;
        right: 5px;
        align-self: center;
        color: var(--muted);
        font-size: 0.9em;
        pointer-events: none;
      }
      input[type='checkbox'] {
        margin: 0;
        justify-self: start;
      }
    `,
  ];

  @property() name = '';
  @property({ attribute: false }) declared?: Param;
  @property({ attribute: false }) value: ParamValue = null;

  @property({ attribute: false }) onSet?: (value: ParamValue) => void;

  protected set(value: ParamValue): void {
    this.onSet?.(value);
  }

  protected take(declared: Param, text: string): void {
    this.set(paramFromText(declared, text));
  }

  protected typed(
    declared: NumberParam | TextParam,
    invalid: boolean,
    text = typeof this.value === 'object' ? '' : String(this.value),
  ): TemplateResult {
    const number = declared.kind === 'number' ? declared : undefined;
    const unit = text === '' ? undefined : number?.unit;
    const onKey = (event: KeyboardEvent) => {
      const input = event.target as HTMLInputElement;
      const [direction, typed] = [{ ArrowUp: 1, ArrowDown: -1 }[event.key], paramFromText(declared, input.value)];
      if (event.key === 'Escape') input.value = text;
      if (!number || !direction || typeof typed !== 'number') return;
      event.preventDefault();
      this.set(stepped(number, typed, direction * (event.shiftKey ? 10 : 1)));
    };
    const onChange = (event: Event) => {
      this.take(declared, (event.target as HTMLInputElement).value);
      this.requestUpdate();
    };
    return html`<span class="field" style="--unit: ${unit?.length ?? 0}">
      <input
        class=${unit ? 'measured' : ''}
        inputmode=${number ? 'decimal' : 'text'}
        autocomplete="off"
        spellcheck="false"
        placeholder=${number?.unset ?? nothing}
        aria-invalid=${invalid}
        value=${text}
        .value=${live(text)}
        @change=${onChange}
        @keydown=${onKey}
      />
      <span class="unit">${unit}</span>
    </span>`;
  }

  #choice({ options }: ChoiceParam, invalid: boolean): TemplateResult {
    const option = ([value, label]: [string, string]) =>
      html`<option value=${value} .selected=${live(value === this.value)}>${label}</option>`;
    return html`<span class="field">
      <select aria-invalid=${invalid} @change=${(event: Event) => this.set((event.target as HTMLSelectElement).value)}>
        ${invalid ? html`<option selected disabled>${JSON.stringify(this.value)}</option>` : nothing}
        ${Object.entries(options).map(option)}
      </select>
    </span>`;
  }

  protected control(declared: Param): unknown {
    const invalid = paramProblem(this.name, declared, this.value) !== null;
    if (declared.kind === 'choice') return this.#choice(declared, invalid);
    if (declared.kind === 'files') return nothing;
    if (declared.kind !== 'flag') return this.typed(declared, invalid);
    const onChange = (event: Event) => this.set((event.target as HTMLInputElement).checked);
    return html`<input type="checkbox" .checked=${live(this.value === true)} @change=${onChange} />`;
  }

  protected override render(): TemplateResult | undefined {
    const { declared } = this;
    return (
      declared &&
      html`<label title="${declared.label}: ${declared.help}"
        ><span class="name">${declared.label}</span>${this.control(declared)}</label
      >`
    );
  }
}
