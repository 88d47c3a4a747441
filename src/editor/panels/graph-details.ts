// The inspector's page while nothing is selected: the graph's comparisons, and how to go on.

import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../kernels/support/text.ts';
import { type Comparison, withParams } from '../../runtime/graph/graph.ts';
import type { List } from '../../runtime/graph/lists.ts';
import { valueLabel } from '../../runtime/params.ts';
import { readersIn, useFiles } from '../actions/data-files.ts';
import { canvas } from '../canvas/canvas.ts';
import { commands } from '../commands/commands.ts';
import { keepBranch, listLabel, replaceComparison } from '../edits/comparing.ts';
import { chooseFiles } from '../keeping/inputs.ts';
import { editor } from '../state/editor.ts';
import { icon } from '../widgets/icons.ts';
import { attempt } from '../widgets/notices.ts';
import { textField } from '../widgets/text-field.ts';

function comparisonDetails(comparison: Comparison): TemplateResult {
  const { id, title, branches } = comparison;
  const change = (next?: Comparison) => editor.editDocument(replaceComparison(editor.document, id, next));
  const branch = ({ label, node }: Comparison['branches'][number], index: number) => {
    const relabel = (text: string) => change({ ...comparison, branches: branches.with(index, { label: text, node }) });
    const keep = () => {
      editor.editDocument(keepBranch(editor.document, comparison, node));
      canvas.fit();
    };
    return html`<div class="line">
      ${textField('Branch label', label, node, relabel)}
      <button
        class="quiet"
        aria-label="Keep only ${label}"
        title="End the comparison and delete the other branches. What follows them moves over to this one"
        @click=${keep}
      >
        Keep only this
      </button>
    </div>`;
  };
  return html`<div>
    <div class="line">
      <h3 style="flex: 1">Comparison</h3>
      <button title="End the comparison and keep all its nodes" @click=${() => change()}>Remove comparison</button>
    </div>
    <b class="line"
      >${textField('Comparison title', title, 'Untitled', (text) => change({ ...comparison, title: text }))}</b
    >
    ${branches.map(branch)}
  </div>`;
}

function listDetails(list: List): TemplateResult {
  const { document, expansion } = editor;
  const [label, value] = [listLabel(document, expansion.lists, list), list.values[list.shown]];
  const keep = () => editor.editDocument(withParams(document, list.node, { [list.name]: value }));
  return html`<div class="line">
    <span><b>${label}</b>, ${counted(list.values.length, 'value')}</span>
    <button title="End the comparison of ${label}, on the value on show" @click=${keep}>
      Keep only ${valueLabel(list.declared, value)}
    </button>
  </div>`;
}

function dataSection(): TemplateResult {
  const readers = readersIn(editor.document);
  const choose = async () =>
    readers.length === 1 ? useFiles(readers[0].id, await chooseFiles()) : commands.open.run();
  return html`<section>
    <h3>Your own data</h3>
    <p>
      Drop a point cloud, mesh or volume on ${readers.length > 0 ? 'a Load node' : 'the canvas'}. It stays on this
      computer.
    </p>
    <button @click=${() => attempt(choose)}>${icon('file', 14)}Choose a file…</button>
  </section>`;
}

export function graphDetails(): TemplateResult {
  const [{ comparisons }, { lists }] = [editor.document, editor.expansion];
  const isComparing = comparisons.length + lists.length > 0;
  const compared = [
    lists.length > 0 ? html`<h3>Compared values</h3>` : nothing,
    lists.map(listDetails),
    comparisons.map(comparisonDetails),
  ];
  return html`
    <header>
      <h2>Graph</h2>
      <span class="help">Select a node for its help, all its parameters and its figures</span>
    </header>
    <div class="columns">
      ${isComparing ? html`<section class="wide" aria-label="Comparisons">${compared}</section>` : nothing}
      ${dataSection()}
      <section>
        <h3>Wire</h3>
        <p>
          Double-click the canvas or press <kbd>A</kbd> to add a node. Drag a link onto the canvas to see the nodes that
          fit.
        </p>
      </section>
      <section ?hidden=${isComparing}>
        <h3>Compare</h3>
        <p>
          Type <kbd>32, 64, 128</kbd> in a field, or right-click it. Or select the ends of two pipelines and press
          <kbd>C</kbd>.
        </p>
      </section>
    </div>
  `;
}
