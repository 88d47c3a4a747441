import './frame-view.ts';
import './link-view.ts';
import './node-view.ts';
import './note-view.ts';
import { LitPlugin } from '@retejs/lit-plugin';
import { html, type TemplateResult } from 'lit';
import { NodeEditor } from 'rete';
import { AreaPlugin } from 'rete-area-plugin';
import { ConnectionPlugin } from 'rete-connection-plugin';
import { registry } from '../../nodes/registry.ts';
import { type Graph, nodeIn, nodeOf, splitSocket } from '../../runtime/graph/graph.ts';
import { rectsOf } from '../edits/geometry.ts';
import { minimapPlugin } from './minimap.ts';
import type { SocketMounter } from './node-view.ts';
import { type Area, Box, type Extra, type Schemes, type Signal } from './schemes.ts';
import { WiringFlow, type WiringHost } from './wiring-flow.ts';

type Drawn = Extract<Signal, { type: 'render' }>['data'];

/** Keeps rete's picture in step with the graph document. */
export class Scene {
  readonly area: Area;
  readonly #model = new NodeEditor<Schemes>();
  #drawing = Promise.resolve();

  constructor(container: HTMLElement, host: WiringHost) {
    this.area = new AreaPlugin<Schemes, Extra>(container);
    const wiring = new ConnectionPlugin<Schemes, Extra>();
    wiring.addPreset(() => new WiringFlow(host));
    const views = new LitPlugin<Schemes, Signal>();
    views.addPreset<Signal>({
      render: ({ data }) => this.#view(data),
      update({ data }) {
        if (data.type === 'minimap') return { map: data };
        const pointer = data.type === 'connection' ? (data.end ?? data.start) : undefined;
        return pointer && { pointer: [pointer.x, pointer.y] };
      },
    });
    this.#model.use(this.area);
    this.area.use(wiring);
    this.area.use(minimapPlugin());
    this.area.use(views);
  }

  /** Rete's changes are asynchronous, so they are queued. */
  draw(graph: Graph): void {
    this.#drawing = this.#drawing.then(() => this.#draw(graph)).catch(reportError);
  }

  #view(data: Drawn): TemplateResult | undefined {
    if (data.type === 'socket') return undefined;
    if (data.type === 'minimap') return html`<ps-minimap .map=${data}></ps-minimap>`;
    if (data.type === 'connection') return html`<ps-link .link=${data.payload.link}></ps-link>`;
    const { id, shows } = data.payload;
    if (shows === 'frame') return html`<ps-frame item=${id}></ps-frame>`;
    return shows === 'note'
      ? html`<ps-note item=${id}></ps-note>`
      : html`<ps-node item=${id} .mountSocket=${this.#mountSocket}></ps-node>`;
  }

  readonly #mountSocket: SocketMounter = (element, { socket, side }) => {
    const [nodeId, key] = splitSocket(socket);
    void this.area.emit({
      type: 'render',
      data: { type: 'socket', element, nodeId, key, side: side === 'inputs' ? 'input' : 'output' },
    });
    return () => void this.area.emit({ type: 'unmount', data: { element } });
  };

  async #draw(graph: Graph): Promise<void> {
    const model = this.#model;
    const rects = rectsOf(graph, registry);
    const kindOf = (id: string) =>
      nodeIn(graph, id) ? 'node' : graph.notes.some((note) => note.id === id) ? 'note' : 'frame';
    const links = new Map(graph.links.map((link) => [`${link.from} ${link.to}`, link]));
    for (const { id } of model.getConnections()) if (!links.has(id)) await model.removeConnection(id);
    for (const { id, shows } of model.getNodes())
      if (!rects.has(id) || shows !== kindOf(id)) await model.removeNode(id);
    for (const [id, { x, y, width, height }] of rects) {
      const box = Object.assign(model.getNode(id) ?? new Box(id, kindOf(id)), { width, height });
      if (!this.area.nodeViews.has(id)) await model.addNode(box);
      const drawn = this.area.nodeViews.get(id)?.position;
      if (drawn?.x !== x || drawn.y !== y) await this.area.translate(id, { x, y });
    }
    for (const [id, link] of links) {
      const wire = { id, link, source: nodeOf(link.from), sourceOutput: '', target: nodeOf(link.to), targetInput: '' };
      if (!this.area.connectionViews.has(id)) await model.addConnection(wire);
    }
  }
}
