import { css } from 'lit';

export const viewersStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    height: 100%;
    overflow: hidden auto;
    background: var(--panel);
    color: var(--text);
  }
  .summary {
    flex: none;
    padding: 0 14px;
    container-type: inline-size;
  }
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 16px;
    max-width: 900px;
    margin: 10px 0 6px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  dl > div {
    min-width: 0;
  }
  dl > :not(.minor) {
    display: grid;
    flex: 1 1 25%;
    grid-template-columns: max-content auto;
    align-content: start;
    min-width: min-content;
  }
  dd:not(.action) {
    grid-column: 1 / -1;
  }
  :not(.minor) > .note {
    contain: inline-size;
  }
  dl.old {
    opacity: 0.45;
    transition: opacity 0.15s 0.25s;
  }
  dt,
  .note {
    color: var(--muted);
    font-size: 12px;
  }
  dd {
    display: flex;
    align-items: baseline;
    gap: 6px;
    margin: 0;
  }
  /* Beside the label, where no figure can reach it. */
  .action {
    margin-left: 6px;
  }
  dd.note {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  @container (width < 560px) {
    .spare {
      display: none;
    }
    :not(.minor) > dd > strong {
      font-size: 16px;
    }
    /* Always two lines, so that the slider holds still as the notes change. */
    :not(.minor) > dd.note {
      height: 2lh;
      white-space: normal;
    }
  }
  dd strong {
    font-size: 19px;
    font-weight: 600;
    letter-spacing: -0.01em;
  }
  .ok strong {
    color: var(--ok);
  }
  .warn strong,
  .warn .note {
    color: var(--warn);
  }
  dl > .minor {
    display: flex;
    flex: 0 1 auto;
    align-items: baseline;
    gap: 6px;
  }
  .minor strong {
    font-size: 12px;
  }
  .link {
    min-height: 0;
    border: 0;
    line-height: inherit;
    padding: 0 4px;
    color: var(--accent);
    font-size: 12px;
  }
  .awaited {
    display: grid;
    align-items: center;
    height: 118px;
    margin: 0;
    color: var(--muted);
  }
  .slider {
    display: flex;
    align-items: start;
    gap: 8px;
    margin-top: 8px;
    min-height: 40px;
    font-size: 12px;
  }
  .slider > :is(button, select, span, output) {
    flex: none;
    min-height: 22px;
    line-height: 20px;
  }
  .slider > :is(span, output) {
    color: var(--muted);
    line-height: 22px;
  }
  .slider output {
    width: 5.2em;
  }
  .slider > select {
    max-width: 30%;
  }
  ps-thickness {
    flex: 1;
  }
  ul {
    display: grid;
    gap: 4px;
    max-height: min(200px, 12vh);
    margin: 4px 0 8px;
    padding: 0;
    overflow-y: auto;
    list-style: none;
    font-size: 12px;
  }
  summary {
    margin-bottom: 4px;
    color: var(--warn);
    font-size: 12px;
    cursor: pointer;
  }
  li {
    --tone: var(--warn);
    padding: 3px 8px;
    border-left: 3px solid var(--tone);
    border-radius: 3px;
    background: color-mix(in srgb, var(--tone) 11%, transparent);
    overflow-wrap: anywhere;
  }
  li.failure {
    --tone: var(--error);
  }
  li.question {
    --tone: var(--accent);
  }
  .settings {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 14px;
    margin: 6px 0;
    color: var(--muted);
    font-size: 12px;
  }
  .settings select {
    min-height: 22px;
    color: var(--text);
  }
  header {
    display: flex;
    flex: none;
    border-bottom: 1px solid var(--border);
    font-size: 12px;
  }
  header > button {
    flex: none;
    color: var(--muted);
  }
  nav {
    display: flex;
    flex: 1;
    align-items: center;
    padding: 0 6px;
    overflow-x: auto;
    scrollbar-width: thin;
  }
  nav button {
    display: block;
    flex: none;
    max-width: 260px;
    min-height: 30px;
    overflow: hidden;
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
    text-overflow: ellipsis;
  }
  nav button[aria-current='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  .status {
    flex: 1;
    min-width: 0;
    overflow: hidden;
    padding-inline: 8px;
    color: var(--muted);
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 200px;
  }
  .summary:has(dl, li, p, .slider) {
    border-bottom: 1px solid var(--border);
  }
  .empty {
    margin: auto;
    padding: 24px;
    color: var(--muted);
    text-align: center;
  }
  h3 {
    display: -webkit-box;
    flex: 1 1 auto;
    min-width: 2em;
    margin: 3px 4px 3px 0;
    overflow: hidden;
    overflow-wrap: anywhere;
    font-size: 12px;
    font-weight: 600;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
  h3 i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 6px;
    border-radius: 50%;
  }
  h3 small {
    margin-left: 4px;
    color: var(--warn);
    font-size: 11px;
    font-weight: normal;
  }
  [slot='actions'] {
    display: flex;
    align-items: center;
  }
  [slot='actions'] button {
    min-height: 22px;
    padding: 0 3px;
  }
  [slot='actions'] button:not([aria-pressed='true']) {
    color: var(--muted);
  }
  [slot='actions'] svg {
    width: 14px;
    height: 14px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.3;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .caution {
    width: 15px;
    margin-inline: 2px;
    border-radius: 50%;
    background: var(--warn);
    color: var(--panel);
    font-size: 11px;
    font-weight: 700;
    line-height: 15px;
    text-align: center;
  }
  .number {
    color: var(--text);
    font-size: 28px;
  }
`;
