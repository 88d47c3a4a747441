import { html, type TemplateResult } from 'lit';
import { attempt } from './notices.ts';

/** A name that is edited in place. */
export function textField(
  label: string,
  text: string,
  placeholder: string,
  commit: (text: string) => void,
): TemplateResult {
  const onChange = (event: Event) => attempt(() => commit((event.target as HTMLInputElement).value.trim()));
  return html`<input
    class="title"
    aria-label=${label}
    title=${label}
    placeholder=${placeholder}
    spellcheck="false"
    value=${text}
    .value=${text}
    @change=${onChange}
  />`;
}
