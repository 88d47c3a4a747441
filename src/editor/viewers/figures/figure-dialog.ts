import '../../widgets/param-field.ts';
import { html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { own } from '../../../runtime/node.ts';
import { type Param, paramProblem, type ParamValue } from '../../../runtime/params.ts';
import { Dialog } from '../../widgets/dialog.ts';
import { chooseForFigures, FIGURE_PARAMS, figureSettings } from './settings.ts';

/** The settings of every PNG and SVG that the views save. */
@customElement('ps-figures')
export class FigureDialog extends Dialog {
  protected readonly heading = 'Saved figures';
  @state() private problem = '';

  #field(name: string, declared: Param): TemplateResult {
    const set = (value: ParamValue) => {
      this.problem = paramProblem(name, declared, value) ?? '';
      if (!this.problem) chooseForFigures({ [name]: value });
    };
    const value = own<ParamValue>(figureSettings(), name);
    return html`<ps-field name=${name} .declared=${declared} .value=${value} .onSet=${set}></ps-field>`;
  }

  protected content(): TemplateResult {
    return html`<p class="muted">
        These hold for the PNG and SVG buttons of every view. A figure that carries the graph, though not its data,
        opens it again when it is dropped on the editor.
      </p>
      ${Object.entries<Param>(FIGURE_PARAMS).map(([name, declared]) => this.#field(name, declared))}
      <p role="alert" ?hidden=${!this.problem}>${this.problem}</p>
      <footer><button class="primary" @click=${() => this.close()}>Done</button></footer>`;
  }
}
