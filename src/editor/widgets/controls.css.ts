import { css } from 'lit';

/** Buttons, fields and focus rings. A button may be `.primary`, `.quiet`, `.offer` or `aria-pressed`. */
export const controlStyles = css`
  *,
  *::before,
  *::after {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  button,
  input,
  select,
  textarea {
    font: inherit;
    color: inherit;
    accent-color: var(--accent);
  }
  button,
  select,
  textarea,
  input:where(:not([type='checkbox'], [type='radio'], [type='range'])) {
    min-width: 0;
    min-height: 26px;
    padding: 0 8px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--raised);
  }
  select {
    padding: 0 3px;
    text-overflow: ellipsis;
  }
  input.title {
    background: none;
    text-overflow: ellipsis;
  }
  input.title:not(:hover) {
    border-color: transparent;
  }
  ::placeholder {
    color: var(--muted);
    opacity: 0.85;
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    white-space: nowrap;
    cursor: pointer;
  }
  button.quiet {
    border-color: transparent;
    background: none;
  }
  button.offer {
    min-height: 20px;
    margin-left: 8px;
    border-color: var(--accent);
    color: var(--text);
  }
  button:hover:enabled {
    background: color-mix(in srgb, var(--text) 9%, var(--panel));
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    background: color-mix(in srgb, var(--accent) 14%, var(--panel));
    color: var(--accent);
  }
  button.primary,
  button.primary:hover:enabled {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }
  button.primary:hover:enabled {
    filter: brightness(1.1);
  }
  button.primary:focus-visible {
    outline-offset: 1px;
  }
  :disabled {
    opacity: 0.45;
    cursor: default;
  }
  [aria-invalid='true'] {
    border-color: var(--error);
    outline-color: var(--error);
  }
`;
