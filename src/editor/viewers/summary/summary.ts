// The top of the views: the findings, the thickness slider and the warnings.

import { html, nothing, type TemplateResult } from 'lit';
import { type Range, Role, type Vec3 } from '../../../kernels/values.ts';
import { wholeNote } from '../../../kernels/verdict/findings.ts';
import { registry } from '../../../nodes/registry.ts';
import { type Graph, nodeOf } from '../../../runtime/graph/graph.ts';
import { withRole } from '../../../runtime/node.ts';
import { sameValue } from '../../../runtime/params.ts';
import { withParam } from '../../edits/nodes.ts';
import { remedyFor } from '../../edits/remedies.ts';
import { withoutFlags } from '../../edits/wording.ts';
import { offerButtons } from '../../widgets/offer-buttons.ts';
import { bandColour } from '../pipeline/levels.ts';
import type { Pipeline } from '../pipeline/outline.ts';
import { type Context, holdupOf, isStale, type Subject } from '../pipeline/subject.ts';
import { changeLook, FIRST_LOOK, marking, markingPlace } from '../view/look.ts';
import { type Overview, overviewOf } from './overview.ts';
import { settingChoosers } from './setting.ts';
import type { Shown } from './verdict.ts';
import './thickness-slider.ts';

function firstPoreToClose({ roles, diagram: { death } }: Range): number {
  let first = -1;
  roles.forEach((role, pair) => {
    if (role === Role.pore && !(death[first] <= death[pair])) first = pair;
  });
  return first;
}

/** The graph with a level made the pipeline's own, where a parameter decides it. */
export function withChosenLevel(
  { outline }: Context,
  { pipeline: { level }, field }: Subject,
  c: number,
): Graph | undefined {
  // A node that takes a level and gives one passes on what was chosen before it.
  for (let socket = level; socket !== undefined;) {
    const id = nodeOf(outline.originOf(socket));
    const [value, wall] = ['value', 'wall'].map((role) => withRole(outline.typeOf(id)?.params, role));
    if (value) return withParam(outline.document, registry, id, value, c);
    const isWall = c > 0 || field?.provenance?.signed;
    if (wall)
      return isWall ? withParam(outline.document, registry, id, wall, Number((2 * c).toPrecision(6))) : undefined;
    socket = outline.feedAs(id, 'level');
  }
  return undefined;
}

export function resetButton({ look }: Context): TemplateResult {
  const reset = (event: Event) =>
    changeLook(event.target as Element, { ...FIRST_LOOK, preview: undefined, mark: undefined });
  const isAsAtFirst = !look.mark && sameValue(look, FIRST_LOOK);
  return html`<button
    title="Back to the chosen wall, and to the first view of it"
    ?disabled=${isAsAtFirst}
    @click=${reset}
  >
    Reset
  </button>`;
}

function sliderRow(context: Context, subject: Subject): TemplateResult {
  const { preview } = context.look;
  const applied =
    preview === undefined || preview === subject.chosen ? undefined : withChosenLevel(context, subject, preview);
  return html`<div class="slider">
    <span>Wall</span>
    <ps-thickness .subjects=${[subject]} .colours=${[context.palette[bandColour(subject.topology)]]}></ps-thickness>
    ${resetButton(context)}
    <button
      class=${applied ? 'primary' : ''}
      title="Use the previewed wall for slices and exports"
      ?disabled=${!applied}
      @click=${() => applied && context.edit(applied)}
    >
      Apply
    </button>
  </div>`;
}

function firstPoreButton({ look }: Context, { topology }: Subject): unknown {
  if (topology?.kind !== 'range' || topology.cMax2 === null) return nothing;
  const show = (event: Event) =>
    changeLook(event.target as Element, marking(look, topology.diagram, firstPoreToClose(topology)));
  return html`<dd class="action">
    <button class="quiet link" title="Mark the first pore to close in all views" @click=${show}>
      <span><span class="spare">Show </span>first to close</span>
    </button>
  </dd>`;
}

function failureLine({ outline, stateOf, apply }: Context, failed: string, text: string): TemplateResult {
  const { document } = outline;
  const remedy = remedyFor(document, registry, failed, stateOf);
  return html`<ul role="status">
    <li class="failure">${text}${offerButtons(document, [remedy], apply)}</li>
  </ul>`;
}

function otherFileLine({ edit }: Context, { otherFile }: Overview): unknown {
  if (!otherFile) return nothing;
  const { name, rewired } = otherFile;
  const button = rewired && html`<button class="offer" @click=${() => edit(rewired)}>Export this wall</button>`;
  return html`<ul role="status">
    <li class="question">This is not the part that Download writes to ${name}.${button}</li>
  </ul>`;
}

function placeButton({ look }: Context, { field }: Subject, place: Vec3 | undefined): unknown {
  if (!field || !place) return nothing;
  const show = (event: Event) => changeLook(event.target as Element, markingPlace(look, field, place));
  return html`<button class="offer" title="Cut the part open to it" @click=${show}>Show where</button>`;
}

function warningList(context: Context, { warnings, questions: asked, offers, subject }: Overview): unknown {
  const { outline, apply } = context;
  // A converter's question is put when it is inserted, and stays in the inspector.
  const questions = asked.filter((text) => !outline.typeOf(offers.get(text)?.node ?? '')?.converts);
  const texts = [...questions, ...warnings];
  const buttons = offerButtons(
    outline.document,
    texts.map((text) => offers.get(text)),
    apply,
  );
  const item = (text: string, i: number) =>
    html`<li class=${questions.includes(text) ? 'question' : ''}>
      ${withoutFlags(text)}${buttons[i]}${placeButton(context, subject, offers.get(text)?.place)}
    </li>`;
  if (texts.length === 0) return nothing;
  const list = html`<ul aria-label="Warnings" tabindex="0">
    ${texts.map(item)}
  </ul>`;
  // A long list scrolls, so it says how long it is and can be folded away.
  return warnings.length > 2
    ? html`<details open>
        <summary>${warnings.length} warnings</summary>
        ${list}
      </details>`
    : list;
}

export function drawSummary(context: Context, pipeline: Pipeline): TemplateResult {
  const overview = overviewOf(context, pipeline);
  const { subject, findings, writers } = overview;
  const holdups = [pipeline.end, ...writers].map((id) => holdupOf(context, id));
  const holdup = holdups.find((one) => one?.failed) ?? holdups[0];
  const stale = isStale(context, [pipeline.topology, pipeline.level, pipeline.isSolid ? pipeline.field : undefined]);
  const tile = (finding: Shown, i: number) =>
    html`<div class="${finding.tone ?? ''} ${finding.isMinor ? 'minor' : ''}">
      <dt>${finding.label}</dt>
      ${i === 2 ? firstPoreButton(context, subject) : nothing}
      <dd><strong>${finding.value}</strong></dd>
      <dd class="note" title=${wholeNote(finding)}>${finding.note}</dd>
    </div>`;
  const isAwaited = findings.length === 0 && holdup && !holdup.failed && pipeline.level !== undefined;
  return html`<section class="summary" aria-label="Result">
    ${settingChoosers(context)}
    ${isAwaited ? html`<p class="awaited">The safe wall range will show here.</p>` : nothing}
    ${
      findings.length > 0
        ? html`<dl class=${stale ? 'old' : ''}>${findings.map(tile)}</dl>
            ${subject.c === undefined || (subject.solid && !subject.topology) ? nothing : sliderRow(context, subject)}`
        : nothing
    }
    ${holdup?.failed ? failureLine(context, holdup.failed, holdup.text) : otherFileLine(context, overview)}
    ${warningList(context, overview)}
  </section>`;
}
