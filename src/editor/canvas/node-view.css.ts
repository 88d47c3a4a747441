import { css } from 'lit';
import { SIZES } from '../edits/geometry.ts';

export const nodeStyles = css`
  :host {
    --tone: var(--muted);
    --label: var(--muted);
    --control: 20px;
  }
  :host([status='running']) {
    --tone: var(--accent);
    --edge: var(--accent);
  }
  :host([status='computed']) {
    --tone: var(--ok);
  }
  :host([status='failed']) {
    --tone: var(--error);
    --edge: var(--error);
  }
  :host([status='unlinked']) {
    --tone: var(--warn);
  }
  :host([status='bypassed']) :is(header, ps-param, .port .label) {
    opacity: 0.45;
  }
  :host([status='bypassed']) header {
    text-decoration: line-through;
  }
  :host([receiving]) {
    outline: 3px solid var(--accent);
    outline-offset: 3px;
  }
  /* Cards behind it, for a node that runs for several values. */
  :host([repeated])::before,
  :host([repeated])::after {
    content: '';
    position: absolute;
    inset: 0;
    z-index: -1;
    border: 1px solid color-mix(in srgb, var(--accent) 45%, var(--border));
    border-radius: inherit;
    background: var(--panel);
    translate: 4px 4px;
  }
  :host([repeated])::before {
    translate: 7px 7px;
  }
  header b {
    color: var(--accent);
    font-size: 11.5px;
  }
  header .opener {
    display: flex;
    flex: none;
    margin: 0 -8px 0 -4px;
  }
  header {
    display: flex;
    align-items: center;
    gap: 6px;
    height: ${SIZES.header - 2}px;
    margin-bottom: 2px;
    padding: 0 10px;
    border-radius: 8px 8px 0 0;
    background: color-mix(in srgb, var(--hue) 15%, var(--panel));
    font-size: 12.5px;
    font-weight: 600;
  }
  header span,
  .label {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  header small {
    flex: 1 1 0;
    overflow: hidden;
    color: var(--muted);
    font-size: 11px;
    font-weight: 400;
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .row {
    display: flex;
    justify-content: space-between;
    gap: 6px;
    height: ${SIZES.port}px;
  }
  .port {
    display: flex;
    align-items: center;
    min-width: 0;
    margin-left: -10px;
  }
  .port.outputs {
    flex-direction: row-reverse;
    margin: 0 -10px 0 auto;
  }
  .port.unfit {
    opacity: 0.3;
  }
  .port i {
    margin-left: 4px;
    color: var(--muted);
    font-size: 10.5px;
    font-style: normal;
  }
  .socket {
    display: grid;
    flex: none;
    place-items: center;
    width: 20px;
    height: 20px;
    cursor: crosshair;
  }
  .socket::before {
    content: '';
    width: 10px;
    height: 10px;
    border-radius: 50%;
    background: var(--kinds);
    box-shadow: 0 0 0 2px var(--panel);
    transition: scale 0.1s;
  }
  .optional .socket::before {
    border-radius: 2px;
    rotate: 45deg;
    scale: 0.85;
  }
  .socket:hover::before,
  .fit .socket::before {
    scale: 1.35;
  }
  .params {
    display: grid;
    grid-template-columns: minmax(0, max-content) minmax(78px, 1fr);
    grid-auto-rows: ${SIZES.param}px;
    column-gap: 8px;
    padding: 0 8px 0 10px;
  }
  .setting {
    position: relative;
    display: grid;
  }
  .port.param {
    position: absolute;
    top: 2px;
    left: -10px;
  }
  .port.param:not(.linked, .fit) {
    opacity: 0;
  }
  .setting:hover .port.param:not(.unfit) {
    opacity: 1;
  }
  .outer .label {
    color: var(--group);
    font-weight: 600;
  }
  .outer .socket::before {
    outline: 1.5px solid var(--group);
    outline-offset: 2px;
  }
  .error button.offer {
    margin: 5px 0 0;
    pointer-events: auto;
  }
  .setting,
  ps-param {
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
  }
  .download {
    display: flex;
    flex-direction: column;
    justify-content: center;
    height: ${SIZES.param}px;
    padding: 0 8px 0 10px;
  }
  .download button {
    min-height: 21px;
    border-radius: 4px;
  }
  .download span {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  footer {
    display: flex;
    align-items: center;
    gap: 6px;
    height: ${SIZES.status}px;
    padding: 0 10px;
    color: var(--tone);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
  footer::before {
    content: '';
    width: 6px;
    height: 6px;
    border-radius: 50%;
    background: currentColor;
  }
  :host([status='cached']) footer::before {
    background: var(--ok);
  }
  .warnings {
    display: flex;
    align-items: center;
    gap: 3px;
    margin-left: auto;
    color: var(--warn);
  }
  progress {
    flex: 1;
    min-width: 0;
    height: 10px;
    accent-color: var(--accent);
  }
  .error {
    position: absolute;
    top: 100%;
    width: 100%;
    margin: 5px 0 0;
    padding: 6px 9px;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--error) 12%, var(--panel));
    box-shadow: 0 0 0 1px color-mix(in srgb, var(--error) 40%, var(--panel));
    font-size: 11px;
    overflow-wrap: anywhere;
    pointer-events: none;
  }
  .error span {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
  }
  :host(:hover) .error span {
    -webkit-line-clamp: 12;
  }
`;
