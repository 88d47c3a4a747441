import { html, nothing, type TemplateResult } from 'lit';
import { serializeGraph } from '../runtime/graph-file.ts';
import type { Graph } from '../runtime/graph.ts';
import { type Offer, withOffer } from '../runtime/offers.ts';

/** The button that applies a warning's remedy as one edit. There is none where the graph has nothing for it to change. */
export function offerButton(
  graph: Graph,
  offer: (Offer & { readonly node: string }) | undefined,
  edit: (graph: Graph) => void,
): TemplateResult | typeof nothing {
  if (!offer) return nothing;
  const applied = withOffer(graph, offer.node, offer);
  if (serializeGraph(applied) === serializeGraph(graph)) return nothing;
  return html`<button class="offer" @click=${() => edit(applied)}>${offer.label}</button>`;
}
