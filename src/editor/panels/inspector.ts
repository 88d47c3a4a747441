import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { counted } from '../../kernels/support/text.ts';
import { commandButton } from '../commands/command-button.ts';
import { commands } from '../commands/commands.ts';
import { Watcher } from '../reactive/watcher.ts';
import { editor } from '../state/editor.ts';
import { controlStyles } from '../widgets/controls.css.ts';
import { graphDetails } from './graph-details.ts';
import { inspectorStyles } from './inspector.css.ts';
import { nodeDetails } from './node-details.ts';

function selectionDetails(): TemplateResult {
  const { graph, selection, selectedNodes } = editor;
  const notes = graph.notes.filter(({ id }) => selection.has(id)).length;
  const frames = graph.frames?.filter(({ id }) => selection.has(id)) ?? [];
  const links = selection.size - selectedNodes.length - notes - frames.length;
  const counts = { node: selectedNodes.length, note: notes, frame: frames.length, link: links };
  const parts = Object.entries(counts).flatMap(([name, count]) => (count > 0 ? counted(count, name) : []));
  const bypassed = selectedNodes.length > 0 && selectedNodes.every(({ bypass }) => bypass);
  return html`
    <header>
      <h2>${parts.join(', ')} selected</h2>
      ${commandButton(commands.bypass, { pressed: bypassed })} ${commandButton(commands.duplicate)}
      ${commandButton(commands.remove)}
    </header>
    <div class="columns" ?hidden=${selectedNodes.length < 2}>
      <section>
        <p>Fold them into one node that can be opened, used again and copied. Or draw a titled frame around them.</p>
        <div class="line">${commandButton(commands.group)} ${commandButton(commands.addFrame)}</div>
      </section>
      <section>
        <p>Each selected node that feeds no other selected node ends a pipeline. They are shown side by side.</p>
        ${commandButton(commands.compare, { icon: 'compare' })}
      </section>
    </div>
  `;
}

@customElement('ps-inspector')
export class Inspector extends Watcher {
  static override styles = [controlStyles, inspectorStyles];

  protected override render(): unknown {
    const { selection, selectedNodes } = editor;
    if (selection.size === 0) return graphDetails();
    const node = selection.size === 1 ? selectedNodes.at(0) : undefined;
    return node ? keyed(node.id, nodeDetails(node)) : selectionDetails();
  }
}
