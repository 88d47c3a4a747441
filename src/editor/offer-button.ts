import { html, nothing, type TemplateResult } from 'lit';
import { registry } from '../nodes/registry.ts';
import { serializeGraph } from '../runtime/graph-file.ts';
import type { Graph } from '../runtime/graph.ts';
import { withOffer } from '../runtime/offers.ts';
import type { Remedy } from './edits/remedies.ts';

/** The button that applies a remedy as one edit. There is none where the graph has nothing for it to change. */
export function offerButton(
  graph: Graph,
  remedy: Remedy | undefined,
  apply: (remedy: Remedy) => void,
): TemplateResult | typeof nothing {
  if (!remedy) return nothing;
  const applied = withOffer(graph, remedy.node, remedy, registry);
  if (!remedy.ask && serializeGraph(applied) === serializeGraph(graph)) return nothing;
  return html`<button class="offer" @click=${() => apply(remedy)}>${remedy.label}</button>`;
}
