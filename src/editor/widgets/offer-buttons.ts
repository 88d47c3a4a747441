import { html, nothing, type TemplateResult } from 'lit';
import { registry } from '../../nodes/registry.ts';
import { serializeGraph } from '../../runtime/documents/graph-file.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { withOffer } from '../../runtime/graph/offers.ts';
import type { Remedy } from '../edits/remedies.ts';

type Button = TemplateResult | typeof nothing;

/**
 * For each remedy, the button that applies it as one edit. There is none where the graph has nothing for it to change,
 * or where an earlier button does the same.
 */
export function offerButtons(
  graph: Graph,
  remedies: readonly (Remedy | undefined)[],
  apply: (remedy: Remedy) => void,
): Button[] {
  const effects = new Set<string>();
  return remedies.map((remedy) => {
    if (!remedy) return nothing;
    const applied = serializeGraph(withOffer(graph, remedy.node, remedy, registry));
    const effect = JSON.stringify([remedy.ask && [remedy.node, remedy.ask], applied]);
    if (effects.has(effect) || (!remedy.ask && applied === serializeGraph(graph))) return nothing;
    effects.add(effect);
    return html`<button class="offer" @click=${() => apply(remedy)}>${remedy.label}</button>`;
  });
}
