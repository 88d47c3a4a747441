// The top of the views: the findings, the thickness slider and the warnings.
import { html, nothing, type TemplateResult } from 'lit';
import { type Range, Role } from '../../kernels/values.ts';
import { type Finding, wholeNote } from '../../kernels/verdict/findings.ts';
import { registry } from '../../nodes/registry.ts';
import { type Summary, summarize } from '../../nodes/summary.ts';
import { type Graph, nodeOf, withParams } from '../../runtime/graph.ts';
import { withParam } from '../edits/nodes.ts';
import { offerButton } from '../offer-button.ts';
import { bandColour } from './levels.ts';
import { changeLook, marking } from './look.ts';
import type { Pipeline } from './outline.ts';
import { type Context, holdupOf, isStale, type Subject, subjectOf } from './subject.ts';
import './thickness-slider.ts';
import { findingsOf } from './verdict.ts';

function firstPoreToClose({ roles, diagram: { death } }: Range): number {
  let first = -1;
  roles.forEach((role, pair) => {
    if (role === Role.pore && !(death[first] <= death[pair])) first = pair;
  });
  return first;
}

/** The graph with a level made the pipeline's own, where a parameter decides it. */
function withLevel({ outline }: Context, { pipeline: { level }, field }: Subject, c: number): Graph | undefined {
  const id = nodeOf(outline.originOf(level ?? ''));
  const type = outline.typeOf(id)?.type;
  if (type === 'number') return withParams(outline.graph, id, { value: c });
  if ((type !== 'optimize' && type !== 'fill') || (c <= 0 && !field?.provenance?.signed)) return undefined;
  return withParam(outline.graph, registry, id, 'thickness', Number((2 * c).toPrecision(6)));
}

export function resetButton({ look }: Context): TemplateResult {
  const reset = (event: Event) => changeLook(event.target as Element, { preview: undefined });
  return html`<button title="Back to the chosen wall" ?disabled=${look.preview === undefined} @click=${reset}>
    Reset
  </button>`;
}

function sliderRow(context: Context, subject: Subject, edit: (graph: Graph) => void): TemplateResult {
  const { preview } = context.look;
  const applied =
    preview === undefined || preview === subject.chosen ? undefined : withLevel(context, subject, preview);
  return html`<div class="slider">
    <span>Wall</span>
    <ps-thickness .subjects=${[subject]} .colours=${[context.palette[bandColour(subject.topology)]]}></ps-thickness>
    ${resetButton(context)}
    <button
      class=${applied ? 'primary' : ''}
      title="Use the previewed wall for slices and exports"
      ?disabled=${!applied}
      @click=${() => applied && edit(applied)}
    >
      Apply
    </button>
  </div>`;
}

function firstPoreButton({ look }: Context, { topology }: Subject): unknown {
  if (topology?.kind !== 'range' || topology.cMax2 === null) return nothing;
  const show = (event: Event) =>
    changeLook(event.target as Element, marking(look, topology.diagram, firstPoreToClose(topology)));
  return html`<button class="quiet link" title="Mark the first pore to close in all views" @click=${show}>
    Show first to close
  </button>`;
}

function warningList(graph: Graph, { warnings, offers }: Summary, edit: (graph: Graph) => void): unknown {
  if (warnings.length === 0) return nothing;
  const list = html`<ul aria-label="Warnings" tabindex="0">
    ${warnings.map((warning) => html`<li>${warning}${offerButton(graph, offers.get(warning), edit)}</li>`)}
  </ul>`;
  // A long list scrolls, so it says how long it is and can be folded away.
  return warnings.length > 2
    ? html`<details open>
        <summary>${warnings.length} warnings</summary>
        ${list}
      </details>`
    : list;
}

export function drawSummary(context: Context, pipeline: Pipeline, edit: (graph: Graph) => void): TemplateResult {
  const subject = subjectOf(context, pipeline);
  const findings = findingsOf(subject);
  const holdup = holdupOf(context, pipeline.end);
  const stale = isStale(context, [pipeline.topology, pipeline.level]);
  const summary = summarize(context.outline.graph, context.stateOf, pipeline.end);
  const tile = (finding: Finding, i: number) =>
    html`<div class=${finding.tone ?? ''}>
      <dt>${finding.label}</dt>
      <dd><strong>${finding.value}</strong>${i === 2 ? firstPoreButton(context, subject) : nothing}</dd>
      <dd class="note" title=${wholeNote(finding)}>${finding.note}</dd>
    </div>`;
  const isAwaited = findings.length === 0 && holdup && !holdup.failed && pipeline.level !== undefined;
  return html`<section class="summary" aria-label="Result">
    ${isAwaited ? html`<p class="awaited">The safe wall range will show here.</p>` : nothing}
    ${
      findings.length > 0
        ? html`<dl class=${stale ? 'old' : ''}>${findings.map(tile)}</dl>
            ${sliderRow(context, subject, edit)}`
        : nothing
    }
    ${
      holdup?.failed
        ? html`<ul role="status">
            <li class="failure">${holdup.text}</li>
          </ul>`
        : nothing
    }
    ${warningList(context.outline.graph, summary, edit)}
  </section>`;
}
