// The inspector's page for one node.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { factText } from '../../nodes/fact-text.ts';
import { registry } from '../../nodes/registry.ts';
import { feedOf, type GraphNode, paramSocket, type Socket } from '../../runtime/graph.ts';
import { groupOf } from '../../runtime/groups/types.ts';
import { describeKinds } from '../../runtime/kinds.ts';
import { own, type Port } from '../../runtime/node.ts';
import { standingWarnings } from '../../runtime/offers.ts';
import type { Param } from '../../runtime/params.ts';
import { applyRemedy, linked } from '../actions/remedying.ts';
import { commands } from '../commands.ts';
import { editor } from '../editor.ts';
import { paramsInUse, remove, withNode } from '../edits/nodes.ts';
import type { Remedy } from '../edits/remedies.ts';
import { socketsFitting } from '../edits/wiring.ts';
import { executor } from '../engine.ts';
import { iconButton } from '../icons.ts';
import { drawnState, remedyIn } from '../node-state.ts';
import { attempt } from '../notices.ts';
import { offerButton } from '../offer-button.ts';
import { statusText } from '../status-text.ts';
import { CompareDialog } from './compare-dialog.ts';
import { commandButton, textField } from './fields.ts';
import { paramControl } from './param-control.ts';

/** Wiring without a pointer. */
function sourceChooser(to: Socket, label: string): TemplateResult {
  const feed = feedOf(editor.graph, to) ?? '';
  const onChange = (event: Event) => {
    const from = (event.target as HTMLSelectElement).value;
    attempt(() => editor.edit(from ? linked(editor.graph, { from, to }) : remove(editor.graph, new Set([to]))));
  };
  const unlinked = editor.isOuter('inputs', to) ? 'from outside' : 'not linked';
  return html`<select aria-label=${label} @change=${onChange}>
    ${['', ...sourcesFor(to)].map((from) => html`<option value=${from} .selected=${live(from === feed)}>${from || unlinked}</option>`)}
  </select>`;
}

const sourcesFor = (socket: Socket): Socket[] => socketsFitting(editor.graph, editor.types, { socket, side: 'inputs' });

function parameter(node: GraphNode, name: string, declared: Param): TemplateResult {
  const socket = paramSocket(node.id, name);
  const link = () =>
    html`<label class="line help"><span>Take it from</span>${sourceChooser(socket, `Link ${declared.label}`)}</label>`;
  return html`<div>
    <div class="line">
      ${paramControl(node, name, declared)}
      ${iconButton('compare', `Compare ${declared.label}…`, () => new CompareDialog(node, name, declared).show())}
    </div>
    <p class="help">${declared.help}</p>
    ${declared.kind === 'number' && sourcesFor(socket).length > 0 ? link() : nothing}
  </div>`;
}

/** A parameter that the file has and the node does not. A node of unknown type keeps all of its own. */
function stranger(node: GraphNode, name: string): TemplateResult {
  const params = Object.fromEntries(Object.entries(node.params).filter(([other]) => other !== name));
  const drop = () => editor.edit(withNode(editor.graph, node.id, { params }));
  return html`<div class="line">
    <span class="help">${name}: ${JSON.stringify(node.params[name]).slice(0, 80)}</span>
    ${editor.types.has(node.type) ? iconButton('close', `Remove ${name}`, drop) : nothing}
  </div>`;
}

function input(node: GraphNode, name: string, port: Port): TemplateResult {
  return html`<div>
    <label class="line"><span>${name}</span>${sourceChooser(`${node.id}.${name}`, `Input ${name}`)}</label>
    <p class="help">${port.help} Takes ${describeKinds(port.kinds)}.</p>
  </div>`;
}

const button = (remedy: Remedy | undefined) =>
  offerButton(editor.document, remedy, (chosen) => attempt(() => applyRemedy(chosen)));

/** The messages and figures of the setting on show. A group has those of its nodes, and only their chief figures. */
function result(node: GraphNode): TemplateResult {
  const state = drawnState(node.id);
  const reports = state.parts.flatMap(({ id, type }) => {
    const { report } = executor.state(id);
    return report
      ? {
          ...report,
          id,
          warnings: standingWarnings(editor.expansion.shown, id, report),
          labels: registry.get(type)?.facts ?? {},
        }
      : [];
  });
  const facts = reports.flatMap((report) =>
    Object.entries(report.labels).flatMap(([name, described]) => {
      const fact = own(report.facts, name);
      return fact === undefined || (state.parts.length > 1 && !described.headline)
        ? []
        : html`<dt>${described.label}</dt>
            <dd>${factText(fact, described)}</dd>`;
    }),
  );
  const messages = reports.map(({ id, warnings, offers = [], questions = [] }) => [
    warnings.map((warning) => {
      const offer = offers.find((other) => other.warning === warning);
      return html`<p class="warn">${warning}${button(offer && { ...offer, node: id })}</p>`;
    }),
    questions.map((question) => html`<p>${question.warning}${button({ ...question, node: id })}</p>`),
  ]);
  return html`<h3>${statusText(state)}</h3>
    ${state.runs > 1 ? html`<p class="help">It runs for ${state.runs} settings. This is the one on show.</p>` : nothing}
    ${state.error ? html`<p class=${state.status === 'failed' ? 'error' : 'help'}>${state.error}${button(remedyIn(state))}</p>` : nothing}
    ${messages}
    <dl>${facts}</dl>`;
}

export function nodeDetails(node: GraphNode): TemplateResult {
  const type = editor.types.get(node.type);
  const rename = (title: string) => editor.edit(withNode(editor.graph, node.id, { title }));
  const params = paramsInUse(editor.types, node)
    .sort(([, a], [, b]) => Number(a.advanced ?? false) - Number(b.advanced ?? false))
    .map(([name, declared]) => parameter(node, name, declared));
  const strangers = Object.keys(node.params).filter((name) => !own(type?.params ?? {}, name));
  const outputs = Object.entries(type?.outputs ?? {});
  return html`
    <header>
      ${textField('Node title', node.title ?? '', type?.title ?? node.type, rename)}
      <code title="Its id, as in --set ${editor.flatId(node.id)}.PARAM=VALUE">${editor.flatId(node.id)}</code>
      ${groupOf(editor.graph, node) ? [commandButton(commands.openGroup), commandButton(commands.ungroup)] : nothing}
      ${commandButton(commands.bypass, { pressed: node.bypass === true })} ${commandButton(commands.duplicate)}
      ${commandButton(commands.remove)}
    </header>
    <div class="columns">
      <section aria-label="About">
        <p>${type?.help ?? 'This version of Porosheet does not know this node. It is kept as it is when you save.'}</p>
        ${groupOf(editor.graph, node) ? commandButton(commands.editGroup) : nothing}
        ${Object.entries(type?.inputs ?? {}).map(([name, port]) => input(node, name, port))}
        ${outputs.map(([name, port]) => html`<p class="help">Output <b>${name}</b>: ${port.help}</p>`)}
      </section>
      <section class="wide" aria-label="Parameters">
        <h3>${params.length + strangers.length > 0 ? 'Parameters' : 'No parameters'}</h3>
        ${strangers.map((name) => stranger(node, name))} ${params}
      </section>
      <section aria-label="Result">${result(node)}</section>
    </div>
  `;
}
