import { html, nothing, type TemplateResult } from 'lit';
import { type Icon, icon } from '../widgets/icons.ts';
import { attempt } from '../widgets/notices.ts';
import { type Command, menuItem } from './commands.ts';

interface Look {
  readonly icon?: Icon;
  readonly iconOnly?: boolean;
  readonly style?: 'quiet' | 'primary';
  readonly pressed?: boolean;
}

export function commandButton(command: Command, look: Look = {}): TemplateResult {
  const { label, shortcut, disabled } = menuItem(command);
  return html`<button
    class=${look.style ?? ''}
    aria-label=${label}
    aria-pressed=${look.pressed ?? nothing}
    title=${shortcut ? `${label} (${shortcut})` : label}
    ?disabled=${disabled}
    @click=${() => attempt(() => command.run())}
  >
    ${look.icon && icon(look.icon)}${look.iconOnly ? nothing : label}
  </button>`;
}
