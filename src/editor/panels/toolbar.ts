import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Position } from '../../runtime/graph/graph.ts';
import { openExample } from '../actions/documents.ts';
import { listExamples } from '../actions/examples.ts';
import { commandButton } from '../commands/command-button.ts';
import { type Command, commands, menuItem } from '../commands/commands.ts';
import { lasting } from '../keeping/lasting.ts';
import { prefer, preference, theme } from '../keeping/preferences.ts';
import { Watcher } from '../reactive/watcher.ts';
import { saveState } from '../state/autosave.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { controlStyles } from '../widgets/controls.css.ts';
import { icon, type Icon, iconButton } from '../widgets/icons.ts';
import { Menu, type MenuItem } from '../widgets/menu.ts';
import { attempt } from '../widgets/notices.ts';
import { textField } from '../widgets/text-field.ts';

const KEPT = 'Your work is kept in this browser as it changes.';
const SAVE_STATES = {
  saving: { text: 'Saving…', help: KEPT },
  saved: { text: 'Saved', help: KEPT },
  unsaved: {
    text: 'Not saved',
    help: 'The browser is not keeping your work. Save a bundle before you close this tab.',
  },
};

const fileItems = (): MenuItem[][] => [
  [commands.newGraph, commands.open, commands.workspaces].map(menuItem),
  [commands.save, commands.bundle, commands.link].map(menuItem),
];

async function exampleItems(): Promise<MenuItem[][]> {
  const examples = await listExamples();
  return [
    examples.map(({ file, title, description }) => ({
      label: title,
      detail: description,
      run: () => openExample(file),
    })),
  ];
}

@customElement('ps-toolbar')
export class Toolbar extends Watcher {
  static override styles = [
    controlStyles,
    css`
      :host {
        display: flex;
        align-items: center;
        flex-wrap: wrap;
        gap: 2px;
        box-sizing: border-box;
        min-height: 44px;
        padding: 0 10px;
        border-bottom: 1px solid var(--border);
        background: var(--panel);
      }
      h1 {
        display: flex;
        align-items: center;
        gap: 8px;
        margin: 0 10px 0 0;
        font-size: 14px;
        font-weight: 650;
      }
      button,
      label,
      hr {
        flex: none;
      }
      button {
        min-height: 30px;
      }
      hr {
        height: 20px;
        margin: 0 6px;
        border: 0;
        border-left: 1px solid var(--border);
      }
      input.title {
        flex: 1 1 0;
        width: 0;
        min-width: 60px;
        height: 30px;
        font-weight: 500;
        text-align: center;
      }
      .save {
        flex: none;
        width: 64px;
        color: var(--muted);
        font-size: 12px;
        text-align: right;
      }
      .save[data-state='unsaved'] {
        color: var(--warn);
      }
      button.risk {
        gap: 4px;
        margin-left: 4px;
        padding: 0 6px;
        color: var(--warn);
        font-size: 12px;
      }
      @media (max-width: 1200px) {
        h1 span,
        .risk span {
          display: none;
        }
        h1 {
          margin: 0;
        }
        hr {
          margin: 0 2px;
        }
      }
      label {
        display: flex;
        align-items: center;
        gap: 3px;
        padding: 0 10px 0 2px;
        cursor: pointer;
      }
      .spare {
        display: flex;
        gap: 2px;
      }
      .run button {
        width: 86px;
      }
      /* What goes has a shortcut, and a place in the canvas's menu. */
      @media (max-width: 980px) {
        hr,
        .spare {
          display: none;
        }
        button[aria-label='Add node'] {
          gap: 0;
          font-size: 0;
        }
        .save {
          width: 44px;
        }
        input.title {
          min-width: 30px;
        }
      }
    `,
  ];

  #menu(label: string, items: () => MenuItem[][] | Promise<MenuItem[][]>): TemplateResult {
    const open = (event: Event) => {
      const { left, bottom } = (event.currentTarget as Element).getBoundingClientRect();
      const at: Position = [left, bottom + 4];
      attempt(async () => new Menu(label, await items(), at).show());
    };
    return html`<button class="quiet" style="gap: 2px" aria-haspopup="menu" @click=${open}>
      ${label}${icon('down', 14)}
    </button>`;
  }

  #risk(): TemplateResult {
    return html`<button
      class="quiet risk"
      aria-label="May be cleared"
      title="The browser refused lasting storage, and may clear your work."
      @click=${() => attempt(() => commands.workspaces.run())}
    >
      ${icon('alert', 14)}<span>May be cleared</span>
    </button>`;
  }

  #setLive(event: Event): void {
    prefer({ live: (event.target as HTMLInputElement).checked });
    if (preference('live')) void executor.run();
  }

  protected override render(): TemplateResult {
    const tool = (command: Command, name: Icon) =>
      commandButton(command, { icon: name, style: 'quiet', iconOnly: true });
    const [saved, other] = [saveState(), theme() === 'dark' ? 'light' : 'dark'] as const;
    const run = executor.isBusy
      ? commandButton(commands.cancel, { icon: 'stop' })
      : commandButton(commands.run, { icon: 'run', style: 'primary' });
    return html`
      <h1><img src="icon.svg" alt="" width="22" height="22" /><span>Porosheet</span></h1>
      ${this.#menu('File', fileItems)} ${this.#menu('Examples', exampleItems)}
      <hr />
      ${commandButton(commands.addNode, { icon: 'add', style: 'quiet' })}
      <span class="spare"
        >${tool(commands.addNote, 'note')}${tool(commands.find, 'find')}${tool(commands.tidy, 'tidy')}${tool(commands.fit, 'fit')}</span
      >
      <hr />
      ${tool(commands.undo, 'undo')} ${tool(commands.redo, 'redo')}
      <hr />
      ${textField('Graph title', editor.document.title, 'Untitled', (title) => editor.editDocument({ ...editor.document, title }))}
      <span class="save" data-state=${saved} title=${SAVE_STATES[saved].help}>${SAVE_STATES[saved].text}</span>
      ${lasting.value === 'refused' && saved !== 'unsaved' ? this.#risk() : nothing}
      <hr />
      <label title="Run after every change"
        ><input type="checkbox" .checked=${preference('live')} @change=${this.#setLive} />Live</label
      >
      <span class="run">${run}</span>
      <hr />
      ${tool(commands.cache, 'cache')} ${iconButton(other, `Use the ${other} theme`, () => prefer({ theme: other }))}
      ${tool(commands.help, 'help')}
    `;
  }
}
