import { html, type TemplateResult } from 'lit';

const PATHS = {
  alert: 'M8 2.5 14 13H2zM8 6.5v3M8 11.2v.1',
  add: 'M8 3v10M3 8h10',
  cache: 'M3 4c0-2.4 10-2.4 10 0s-10 2.4-10 0v8c0 2.4 10 2.4 10 0V4M3 8c0 2.4 10 2.4 10 0',
  close: 'm4 4 8 8M12 4l-8 8',
  compare: 'M2 8h3.5C8 8 8 4 10.5 4H14M5.5 8C8 8 8 12 10.5 12H14',
  dark: 'M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7z',
  down: 'm5 6.5 3 3 3-3',
  download: 'M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10',
  file: 'M4 2h5l3 3v9H4zM9 2v3h3',
  find: 'M7 2.5a4.5 4.5 0 1 0 .01 0M10.3 10.3 14 14',
  open: 'M9.5 2.5h4v4M13.5 2.5 8 8M11.5 9.5v4h-9v-9h4',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  help: 'M8 1.5a6.5 6.5 0 1 0 .01 0M6.2 6.3a1.8 1.8 0 1 1 2.7 1.6c-.6.4-.9.7-.9 1.3M8 11.4v.1',
  light:
    'M8 5.2a2.8 2.8 0 1 0 .01 0M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1m-11.1-4.6.7.7m7.8 7.8.7.7m0-9.2-.7.7m-7.8 7.8-.7.7',
  note: 'M2.5 2.5h11v7l-4 4h-7zM13.5 9.5h-4v4',
  redo: 'm10.5 3 3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3',
  run: 'M4.5 3v10l8-5z',
  stop: 'M4 4h8v8H4z',
  tidy: 'M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z',
  undo: 'm5.5 3-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
};

export type Icon = keyof typeof PATHS;

export function icon(name: Icon, size = 16): TemplateResult {
  return html`<svg width=${size} height=${size} viewBox="0 0 16 16" aria-hidden="true" style="flex: none">
    <path
      d=${PATHS[name]}
      fill="none"
      stroke="currentColor"
      stroke-width="1.4"
      stroke-linecap="round"
      stroke-linejoin="round"
    />
  </svg>`;
}

/** A button that shows only an icon. Its label is its tooltip and its accessible name. */
export function iconButton(name: Icon, label: string, onClick: (event: Event) => void): TemplateResult {
  return html`<button
    type="button"
    class="quiet"
    style="padding: 0 5px"
    aria-label=${label}
    title=${label}
    @click=${onClick}
  >
    ${icon(name)}
  </button>`;
}
