import type { Position, Socket } from '../../runtime/graph/graph.ts';
import type { End } from '../edits/wiring.ts';
import { only, tracked } from '../reactive/tracked.ts';

export interface Wiring {
  /** The end that stays put. */
  readonly fixed: End;
  /** The input that the link was pulled off, if it was one already there. */
  readonly lifted?: Socket;
  readonly fitting: ReadonlySet<Socket>;
}

/** What the pointer is in the middle of. It enters the graph only when it ends. */
class Gesture {
  /** How far the selection has been dragged, and what moves with it: itself, and all in a selected frame. */
  @tracked drag?: { readonly offset: Position; readonly moving: ReadonlySet<string> };
  @tracked wiring?: Wiring;

  /** How far a card has been dragged, if it is moving. */
  offsetOf(id: string): Position | undefined {
    return only(() => (this.drag?.moving.has(id) ? this.drag.offset : undefined));
  }
}

export const gesture = new Gesture();
