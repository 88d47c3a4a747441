import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { View } from './view.ts';

/** A pane with a few words in its middle. */
@customElement('ps-text-view')
export class TextView extends View {
  protected body(): TemplateResult {
    return html`<div class="message"><slot></slot></div>`;
  }
}
