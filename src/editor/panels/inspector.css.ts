import { css } from 'lit';

export const inspectorStyles = css`
  :host {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    overflow: hidden;
    background: var(--panel);
    font-size: 12px;
    --control: 24px;
  }
  header {
    display: flex;
    align-items: center;
    gap: 6px;
    height: 38px;
    padding: 0 10px 0 14px;
    overflow: auto hidden;
    scrollbar-width: none;
    border-bottom: 1px solid var(--border);
  }
  header > :is(button, code) {
    flex: none;
  }
  h2 {
    flex: 1;
    margin: 0;
    font-size: 13px;
    font-weight: 600;
  }
  h3 {
    margin: 0;
    color: var(--muted);
    font-size: 10.5px;
    font-weight: 600;
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }
  input.title {
    flex: 1;
    min-width: 5em;
    margin-left: -7px;
    padding: 0 6px;
  }
  header input.title {
    font-size: 13px;
    font-weight: 600;
  }
  header input.title::placeholder {
    color: var(--text);
    opacity: 1;
  }
  header input.title:focus::placeholder {
    opacity: 0.4;
  }
  code {
    max-width: 30%;
    margin-right: 6px;
    overflow: hidden;
    color: var(--muted);
    font: 11px var(--mono);
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .columns {
    display: flex;
    min-width: 0;
  }
  section {
    display: grid;
    flex: 1 1 0;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 7px;
    min-width: 0;
    padding: 10px 14px;
    overflow: auto;
    scrollbar-width: thin;
  }
  section.wide {
    flex-grow: 1.35;
  }
  section + section {
    border-left: 1px solid var(--border);
  }
  section > button {
    justify-self: start;
  }
  p {
    margin: 0;
    overflow-wrap: anywhere;
  }
  .help {
    color: var(--muted);
    font-size: 11.5px;
    line-height: 1.35;
  }
  .warn {
    color: var(--warn);
  }
  .error {
    color: var(--error);
  }
  .line {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  .line > :is(ps-param, span) {
    flex: 1;
    min-width: 0;
  }
  .line select {
    width: 62%;
    min-height: 24px;
    border-radius: 4px;
  }
  .line + .help {
    margin-top: 2px;
  }
  .line input.name {
    font-weight: 600;
  }
  dl {
    display: grid;
    grid-template-columns: minmax(min-content, 1fr) auto;
    gap: 3px 8px;
    margin: 0;
  }
  dt {
    color: var(--muted);
  }
  dd {
    margin: 0;
    font-variant-numeric: tabular-nums;
    text-align: right;
    overflow-wrap: anywhere;
  }
  kbd {
    padding: 0 4px;
    border: 1px solid var(--border);
    border-radius: 3px;
    font: inherit;
  }
`;
