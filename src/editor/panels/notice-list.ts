import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { byteSize } from '../../runtime/fact-text.ts';
import type { FileRef } from '../../runtime/params.ts';
import { locateFile } from '../actions/data-files.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { controlStyles } from '../widgets/controls.css.ts';
import { iconButton } from '../widgets/icons.ts';
import { attempt, dismiss, type Notice, notices } from '../widgets/notices.ts';

const requestFor = (file: FileRef): Notice => ({
  text: `This graph needs the file "${file.name}" (${byteSize(file.size)}). Drop it here, or locate it.`,
  tone: 'warn',
  action: { label: 'Locate…', run: () => locateFile(file) },
});

/** The notices, and a request for each file that the graph lacks. */
@customElement('ps-notices')
export class NoticeList extends Watcher {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: grid;
        gap: 6px;
        justify-items: center;
        pointer-events: none;
      }
      div {
        display: flex;
        align-items: center;
        gap: 8px;
        max-width: min(560px, 100%);
        min-height: 40px;
        padding: 6px 6px 6px 12px;
        border: 1px solid var(--border);
        border-left: 3px solid var(--tone, var(--accent));
        border-radius: var(--radius);
        background: var(--panel);
        box-shadow: var(--shadow);
        pointer-events: auto;
      }
      span {
        overflow-wrap: anywhere;
      }
      button,
      progress {
        flex: none;
      }
      progress {
        width: 110px;
        accent-color: var(--accent);
      }
      .warn {
        --tone: var(--warn);
      }
      .error {
        --tone: var(--error);
      }
    `,
  ];

  #notice({ text, tone, progress, action }: Notice, key?: string): TemplateResult {
    const close = () => key !== undefined && dismiss(key);
    const act = () => {
      close();
      attempt(() => action?.run());
    };
    return html`<div class=${tone ?? ''} role=${tone ? 'alert' : 'status'}>
      <span>${text}</span>
      ${progress === undefined ? nothing : html`<progress aria-label="Progress" .value=${progress}></progress>`}
      ${action && html`<button @click=${act}>${action.label}</button>`}
      ${key === undefined || progress !== undefined ? nothing : iconButton('close', 'Dismiss', close)}
    </div>`;
  }

  protected override render(): TemplateResult {
    return html`${editor.missingFiles.map((file) => this.#notice(requestFor(file)))}
    ${repeat(
      notices.all,
      ([key]) => key,
      ([key, notice]) => this.#notice(notice, key),
    )}`;
  }
}
