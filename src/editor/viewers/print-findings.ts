// Print Check beside a slice view: its counts, its remedies and a button for each finding.
import { css, html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Checked } from '../../kernels/printing/check.ts';
import { countsText, FAULT_NAMES, placeText, remedyText, sizeText } from '../../kernels/printing/findings.ts';
import { type Fault, FAULT_KINDS, type FaultKind, MOST_LISTED } from '../../kernels/printing/survey.ts';
import { counted, figure } from '../../kernels/support/text.ts';
import { checkedIn, remediesFor } from '../../nodes/output/print-check.ts';
import { isResin } from '../../nodes/output/printer-params.ts';
import type { Graph, Socket } from '../../runtime/graph.ts';
import { offerButton } from '../offer-button.ts';
import type { Context } from './subject.ts';

const MOST_UNFOLDED = 8;

/** A resin Export of the slices on show. */
export interface PrintJob {
  /** As it is drawn, with its groups. */
  readonly graph: Graph;
  readonly apply: Context['apply'];
  readonly node: string;
  readonly file: string;
  /** Absent until its check is done. */
  readonly checked?: Checked;
  readonly isBusy: boolean;
}

export function printJobsOf({ outline, stateOf, read, apply }: Context, socket: Socket): PrintJob[] {
  const { graph } = outline;
  return graph.nodes
    .filter(
      ({ id, type, params }) =>
        type === 'export' &&
        isResin(params) &&
        graph.links.some(({ from, to }) => from === socket && to === `${id}.data`),
    )
    .map(({ id, params }) => {
      const { report, status } = stateOf(id);
      const { stale } = read(socket);
      const isBusy = stale || status === 'queued' || status === 'running';
      return {
        graph: outline.document,
        apply,
        node: id,
        file: params.file as string,
        checked: stale ? undefined : checkedIn(report),
        isBusy,
      };
    })
    .filter(({ checked, isBusy }) => checked ?? isBusy);
}

export const findingStyles = css`
  .body > .split {
    display: flex;
  }
  .split canvas {
    flex: none;
    height: 100%;
  }
  aside {
    flex: 1;
    min-width: 0;
    padding: 0 8px 4px;
    overflow: hidden auto;
    border-left: 1px solid var(--border);
  }
  aside p {
    margin: 0 0 6px;
  }
  aside .note {
    color: var(--muted);
  }
  aside button.offer {
    margin: 0 4px 4px 0;
  }
  aside summary {
    padding: 3px 0;
    cursor: pointer;
  }
  aside .finding {
    display: block;
    width: 100%;
    overflow: hidden;
    text-align: left;
    text-overflow: ellipsis;
    font-variant-numeric: tabular-nums;
  }
  aside .finding[aria-current='true'] {
    color: var(--accent);
    font-weight: 600;
  }
`;

export function findingList(
  { graph, node, checked, apply }: PrintJob,
  shown: Fault | undefined,
  show: (fault: Fault) => void,
): TemplateResult {
  if (!checked) return html`<aside aria-label="Print Check"><p class="note">Checking the print…</p></aside>`;
  const { print } = checked;
  const button = (fault: Fault) =>
    html`<button
      class="quiet finding"
      aria-current=${fault === shown}
      title="In ${placeText(fault)}"
      @click=${() => show(fault)}
    >
      Layer ${figure(fault.layer + 1)}, ${sizeText(fault)}
    </button>`;
  const counts = { island: print.islands, trap: print.traps, cup: print.cups, piece: print.betti[0] - 1 };
  const kinds = FAULT_KINDS.filter((kind) => counts[kind] > 0);
  // One long list would hide the others.
  const isOpen = kinds.slice(0, -1).every((kind) => counts[kind] <= MOST_UNFOLDED);
  const group = (kind: FaultKind) =>
    html`<details ?open=${isOpen || shown?.kind === kind}>
      <summary>${counted(counts[kind], FAULT_NAMES[kind])}${counts[kind] > MOST_LISTED ? ', the largest' : ''}</summary>
      ${guard([print, kind, shown], () => print.findings.filter((fault) => fault.kind === kind).map(button))}
    </details>`;
  const remedies = remedyText(print);
  return html`<aside aria-label="Print Check">
    <p><strong>Print Check</strong></p>
    ${print.islands + print.traps + print.cups === 0 ? html`<p>${countsText(print)}</p>` : nothing}
    ${remedies ? html`<p class="note">${remedies}</p>` : nothing}
    ${remediesFor(print).map((offer) => offerButton(graph, { ...offer, node }, apply))} ${kinds.map(group)}
  </aside>`;
}
