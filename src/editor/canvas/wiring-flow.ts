import type { Flow, SocketData } from 'rete-connection-plugin';
import { type Graph, nodeIn, nodeOf, type Socket } from '../../runtime/graph/graph.ts';
import { linked } from '../actions/remedying.ts';
import { portNames } from '../edits/geometry.ts';
import { remove } from '../edits/nodes.ts';
import { type End, linkBetween, oppositeOf, socketsFitting } from '../edits/wiring.ts';
import { editor } from '../state/editor.ts';
import { attempt, notify } from '../widgets/notices.ts';
import { gesture, type Wiring } from './gesture.ts';
import type { Schemes } from './schemes.ts';

export interface WiringHost {
  /** The id of the node under the pointer. */
  nodeUnderPointer(): string | undefined;
  offerNodesFor(end: End): void;
}

const endOf = ({ nodeId, key, side }: SocketData): End => ({ socket: `${nodeId}.${key}`, side: `${side}s` });

const without = (lifted: Socket | undefined): Graph => remove(editor.graph, new Set(lifted ? [lifted] : []));

/** One drag from a socket. It edits the graph document once, when it ends, and never rete's own model. */
export class WiringFlow implements Flow<Schemes, []> {
  #picked?: SocketData;

  constructor(private readonly host: WiringHost) {}

  getPickedSocket(): SocketData | undefined {
    return this.#picked;
  }

  async pick({ socket, event }: { socket: SocketData; event: 'down' | 'up' }): Promise<void> {
    if (event === 'down') return this.#begin(socket);
    const [wiring, target] = [this.#end(), endOf(socket)];
    if (!wiring) return;
    if (target.side !== wiring.fixed.side) this.#join(wiring, target.socket);
    else if (target.socket !== wiring.fixed.socket) {
      notify(
        { text: `A link joins an output to an input, and these are both ${target.side}.`, tone: 'error' },
        'refusal',
      );
    }
  }

  /** The link was let go away from any socket. */
  drop(): void {
    const wiring = this.#end();
    const node = nodeIn(editor.graph, this.host.nodeUnderPointer());
    if (!wiring || node?.id === nodeOf(wiring.fixed.socket)) return;
    if (!node) return wiring.lifted ? editor.edit(without(wiring.lifted)) : this.host.offerNodesFor(wiring.fixed);
    // On a node's body it takes a socket that fits, a free one for choice. With none, the first says why not.
    const sockets = portNames(editor.graph, editor.types, node, oppositeOf(wiring.fixed.side)).map(
      (name) => `${node.id}.${name}`,
    );
    const fitting = [...wiring.fitting].filter((socket) => nodeOf(socket) === node.id);
    const free = fitting.find(
      (socket) => socket === wiring.lifted || !editor.graph.links.some(({ to }) => to === socket),
    );
    const socket = free ?? fitting.at(0) ?? sockets.at(0);
    if (socket) this.#join(wiring, socket);
  }

  #begin(socket: SocketData): void {
    const end = endOf(socket);
    const link = end.side === 'inputs' ? editor.graph.links.find(({ to }) => to === end.socket) : undefined;
    const fixed: End = link ? { socket: link.from, side: 'outputs' } : end;
    this.#picked = socket;
    gesture.wiring = { fixed, lifted: link?.to, fitting: new Set(socketsFitting(editor.graph, editor.types, fixed)) };
  }

  /** Nothing, when the drag was abandoned. */
  #end(): Wiring | undefined {
    const { wiring } = gesture;
    this.#picked = gesture.wiring = undefined;

    return wiring;
  }

  #join({ fixed, lifted }: Wiring, socket: Socket): void {
    attempt(() => editor.edit(linked(without(lifted), linkBetween(fixed, socket))));
  }
}
