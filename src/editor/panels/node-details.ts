// The inspector's page for one node.
import './param-control.ts';
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { factText } from '../../nodes/fact-text.ts';
import { registry } from '../../nodes/registry.ts';
import type { GraphNode } from '../../runtime/graph.ts';
import { describeKinds } from '../../runtime/links.ts';
import { type NodeType, own, type Port } from '../../runtime/node.ts';
import type { Param } from '../../runtime/params.ts';
import { commands } from '../commands.ts';
import { editor } from '../editor.ts';
import { paramsInUse, paramsOf, remove, withNode } from '../edits/nodes.ts';
import { connect, socketsFitting } from '../edits/wiring.ts';
import { executor } from '../engine.ts';
import { iconButton } from '../icons.ts';
import { attempt } from '../notices.ts';
import { offerButton } from '../offer-button.ts';
import { statusText } from '../status-text.ts';
import { CompareDialog } from './compare-dialog.ts';
import { commandButton, textField } from './fields.ts';

function parameter(node: GraphNode, name: string, declared: Param): TemplateResult {
  return html`<div>
    <div class="line">
      <ps-param node=${node.id} name=${name} .declared=${declared} .value=${paramsOf(registry, node)[name]}></ps-param>
      ${iconButton('compare', `Compare ${declared.label}…`, () => new CompareDialog(node, name, declared).show())}
    </div>
    <p class="help">${declared.help}</p>
  </div>`;
}

/** A parameter that the file has and the node does not. A node of unknown type keeps all of its own. */
function stranger(node: GraphNode, name: string): TemplateResult {
  const params = Object.fromEntries(Object.entries(node.params).filter(([other]) => other !== name));
  const drop = () => editor.edit(withNode(editor.graph, node.id, { params }));
  return html`<div class="line">
    <span class="help">${name}: ${JSON.stringify(node.params[name]).slice(0, 80)}</span>
    ${registry.has(node.type) ? iconButton('close', `Remove ${name}`, drop) : nothing}
  </div>`;
}

/** Wiring without a pointer. */
function input(node: GraphNode, name: string, port: Port): TemplateResult {
  const to = `${node.id}.${name}`;
  const feed = editor.graph.links.find((link) => link.to === to)?.from ?? '';
  const onChange = (event: Event) => {
    const from = (event.target as HTMLSelectElement).value;
    attempt(() =>
      editor.edit(from ? connect(editor.graph, registry, { from, to }) : remove(editor.graph, new Set([to]))),
    );
  };
  const sources = ['', ...socketsFitting(editor.graph, registry, { socket: to, side: 'inputs' })];
  return html`<div>
    <label class="line"
      ><span>${name}</span>
      <select aria-label="Input ${name}" @change=${onChange}>
        ${sources.map((from) => html`<option value=${from} .selected=${live(from === feed)}>${from || 'not linked'}</option>`)}
      </select>
    </label>
    <p class="help">${port.help} Takes ${describeKinds(port.kinds)}.</p>
  </div>`;
}

function result(node: GraphNode, type: NodeType | undefined): TemplateResult {
  const state = executor.state(node.id);
  const facts = Object.entries(type?.facts ?? {}).flatMap(([name, described]) => {
    const fact = own(state.report?.facts ?? {}, name);
    return fact === undefined
      ? []
      : html`<dt>${described.label}</dt>
          <dd>${factText(fact, described)}</dd>`;
  });
  const warningText = (warning: string) => {
    const offer = state.report?.offers?.find((other) => other.warning === warning);
    const button = offerButton(editor.graph, offer && { ...offer, node: node.id }, (graph) => editor.edit(graph));
    return html`<p class="warn">${warning}${button}</p>`;
  };
  return html`<h3>${statusText(state)}</h3>
    ${state.error ? html`<p class=${state.status === 'failed' ? 'error' : 'help'}>${state.error}</p>` : nothing}
    ${state.report?.warnings.map(warningText)}
    <dl>${facts}</dl>`;
}

export function nodeDetails(node: GraphNode): TemplateResult {
  const type = registry.get(node.type);
  const rename = (title: string) => editor.edit(withNode(editor.graph, node.id, { title }));
  const params = paramsInUse(registry, node)
    .sort(([, a], [, b]) => Number(a.advanced ?? false) - Number(b.advanced ?? false))
    .map(([name, declared]) => parameter(node, name, declared));
  const strangers = Object.keys(node.params).filter((name) => !own(type?.params ?? {}, name));
  const outputs = Object.entries(type?.outputs ?? {});
  return html`
    <header>
      ${textField('Node title', node.title ?? '', type?.title ?? node.type, rename)}
      <code title="Its id, as in --set ${node.id}.PARAM=VALUE">${node.id}</code>
      ${commandButton(commands.bypass, { pressed: node.bypass === true })} ${commandButton(commands.duplicate)}
      ${commandButton(commands.remove)}
    </header>
    <div class="columns">
      <section aria-label="About">
        <p>${type?.help ?? 'This version of Porosheet does not know this node. It is kept as it is when you save.'}</p>
        ${Object.entries(type?.inputs ?? {}).map(([name, port]) => input(node, name, port))}
        ${outputs.map(([name, port]) => html`<p class="help">Output <b>${name}</b>: ${port.help}</p>`)}
      </section>
      <section class="wide" aria-label="Parameters">
        <h3>${params.length + strangers.length > 0 ? 'Parameters' : 'No parameters'}</h3>
        ${strangers.map((name) => stranger(node, name))} ${params}
      </section>
      <section aria-label="Result">${result(node, type)}</section>
    </div>
  `;
}
