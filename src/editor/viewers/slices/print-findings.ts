// Print Check beside a slice view: its counts, its remedies and a button for each finding.

import { css, html, nothing, type TemplateResult } from 'lit';
import type { Checked, Print } from '../../../kernels/printing/check.ts';
import { countsText, FAULT_NAMES, whereText, remedyText, sizeText } from '../../../kernels/printing/findings.ts';
import { type Fault, FAULT_KINDS, type FaultKind, MOST_LISTED } from '../../../kernels/printing/survey.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import { checkedIn, remediesFor } from '../../../nodes/output/print-check.ts';
import { isResin } from '../../../nodes/output/printer-params.ts';
import { type Graph, nodeOf, type Socket } from '../../../runtime/graph/graph.ts';
import { kept } from '../../reactive/kept.ts';
import { offerButtons } from '../../widgets/offer-buttons.ts';
import type { Context } from '../pipeline/subject.ts';

const MOST_UNFOLDED = 8;

/** A file of the slices on show, for a resin printer. */
export interface PrintJob {
  /** As it is drawn, with its groups. */
  readonly graph: Graph;
  readonly apply: Context['apply'];
  readonly node: string;
  readonly file: string;
  /** Absent until its check is done. */
  readonly checked?: Checked;
}

/** The nodes that take an output and write it to a file for a resin printer. */
export function printJobsOf({ outline, stateOf, read, apply }: Context, socket: Socket): PrintJob[] {
  const takers = outline.graph.links.filter(({ from }) => from === socket).map(({ to }) => nodeOf(to));
  return takers.flatMap((node) => {
    const file = outline.fileOf(node);
    if (file === undefined || !isResin({ file })) return [];
    const [{ report, status }, { stale }] = [stateOf(node), read(socket)];
    const checked = stale ? undefined : checkedIn(report);
    const isAwaited = stale || status === 'queued' || status === 'running';
    return checked || isAwaited ? { graph: outline.document, apply, node, file, checked } : [];
  });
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

function findingButtons(
  { findings }: Print,
  kind: FaultKind,
  shown: Fault | undefined,
  show: (fault: Fault) => void,
): TemplateResult[] {
  const button = (fault: Fault) =>
    html`<button
      class="quiet finding"
      aria-current=${fault === shown}
      title="In ${whereText(fault)}"
      @click=${() => show(fault)}
    >
      Layer ${figure(fault.layer + 1)}, ${sizeText(fault)}
    </button>`;
  return findings.filter((fault) => fault.kind === kind).map(button);
}

export function findingList(
  { graph, node, checked, apply }: PrintJob,
  shown: Fault | undefined,
  show: (fault: Fault) => void,
): TemplateResult {
  if (!checked) return html`<aside aria-label="Print Check"><p class="note">Checking the print…</p></aside>`;
  const { print } = checked;
  const counts = { island: print.islands, trap: print.traps, cup: print.cups, piece: print.betti[0] - 1 };
  const kinds = FAULT_KINDS.filter((kind) => counts[kind] > 0);
  // One long list would hide the others.
  const isOpen = kinds.slice(0, -1).every((kind) => counts[kind] <= MOST_UNFOLDED);
  const group = (kind: FaultKind) =>
    html`<details ?open=${isOpen || shown?.kind === kind}>
      <summary>${counted(counts[kind], FAULT_NAMES[kind])}${counts[kind] > MOST_LISTED ? ', the largest' : ''}</summary>
      ${kept(findingButtons, print, kind, shown, show)}
    </details>`;
  const remedies = remedyText(print);
  return html`<aside aria-label="Print Check">
    <p><strong>Print Check</strong></p>
    ${print.islands + print.traps + print.cups === 0 ? html`<p>${countsText(print)}</p>` : nothing}
    ${remedies ? html`<p class="note">${remedies}</p>` : nothing}
    ${offerButtons(
      graph,
      remediesFor(print).map((offer) => ({ ...offer, node })),
      apply,
    )}
    ${kinds.map(group)}
  </aside>`;
}
