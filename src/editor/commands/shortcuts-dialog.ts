import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Dialog } from '../widgets/dialog.ts';

type Row = readonly [action: string, how: string];

const GESTURES: readonly Row[] = [
  ['Pan, zoom', 'Drag the canvas, wheel'],
  ['Select several', 'Shift+click, Shift+drag'],
  ['Link', 'Drag from socket to socket'],
  ['Add a node that fits', 'Drop a link on the canvas'],
  ['Unlink', 'Drag a link off its input'],
  ['Load data, open a graph', 'Drop the file'],
  ['Change the data', 'Drop the file on Load'],
  ['Compare a parameter', 'Type several values, or right-click'],
  ['Open a group, leave it', 'Double-click, Esc'],
  ['Go to a node, select it', 'Tab, Enter'],
  ['Move the selection', 'Arrow keys'],
  ['Step a number', '↑ ↓ in its field'],
];

@customElement('ps-shortcuts')
export class ShortcutsDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog {
        width: 720px;
      }
      .columns {
        display: grid;
        grid-template-columns: 5fr 4fr;
        gap: 36px;
        align-items: start;
      }
      dl {
        display: grid;
        grid-template-columns: auto auto;
        gap: 5px 12px;
        margin: 0;
      }
      dd {
        margin: 0;
        text-align: right;
      }
    `,
  ];

  protected readonly heading = 'Gestures and shortcuts';

  constructor(private readonly shortcuts: readonly Row[]) {
    super();
  }

  protected content(): TemplateResult {
    const list = (rows: readonly Row[]) =>
      html`<dl>
        ${rows.map(
          ([action, how]) =>
            html`<dt>${action}</dt>
              <dd class="muted">${how}</dd>`,
        )}
      </dl>`;
    return html`<div class="columns">${list(GESTURES)}${list(this.shortcuts)}</div>`;
  }
}
