// The inspector's page for one node.

import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { registry } from '../../nodes/registry.ts';
import { factText } from '../../runtime/fact-text.ts';
import { feedOf, type GraphNode, paramSocket, type Socket } from '../../runtime/graph/graph.ts';
import { groupOf } from '../../runtime/graph/groups/types.ts';
import { describeKinds } from '../../runtime/kinds.ts';
import { own, type Port } from '../../runtime/node.ts';
import type { Param } from '../../runtime/params.ts';
import { CompareDialog } from '../actions/compare-dialog.ts';
import { linked, remedyButtons } from '../actions/remedying.ts';
import { paramControl } from '../canvas/param-control.ts';
import { commandButton } from '../commands/command-button.ts';
import { commands } from '../commands/commands.ts';
import { paramsInUse, remove, withNode } from '../edits/nodes.ts';
import { socketsFitting } from '../edits/wiring.ts';
import { withoutFlags } from '../edits/wording.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';
import { drawnState, remedyIn, statusText, warningsOf } from '../state/node-state.ts';
import { iconButton } from '../widgets/icons.ts';
import { attempt } from '../widgets/notices.ts';
import { textField } from '../widgets/text-field.ts';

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

/** The messages and figures of the setting on show. A group has those of its nodes, and only their chief figures. */
function result(node: GraphNode): TemplateResult {
  const state = drawnState(node.id);
  const reports = state.parts.flatMap(({ id, type }) => {
    const { report } = executor.state(id);
    return report
      ? {
          ...report,
          id,
          warnings: warningsOf(id),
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
  const messages = reports.flatMap(({ id, warnings, offers = [], questions = [] }) => [
    ...warnings.map((text) => ({ id, text, tone: 'warn', offer: offers.find(({ warning }) => warning === text) })),
    ...questions.map((offer) => ({ id, text: offer.warning, tone: '', offer })),
  ]);
  const [mending, ...buttons] = remedyButtons([
    remedyIn(state),
    ...messages.map(({ id, offer }) => offer && { ...offer, node: id }),
  ]);
  return html`<h3>${statusText(state)}</h3>
    ${state.runs > 1 ? html`<p class="help">It runs for ${state.runs} settings. This is the one on show.</p>` : nothing}
    ${state.error ? html`<p class=${state.status === 'failed' ? 'error' : 'help'}>${state.error}${mending}</p>` : nothing}
    ${messages.map(({ text, tone }, i) => html`<p class=${tone}>${withoutFlags(text)}${buttons[i]}</p>`)}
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
