import type { Position, Socket } from '../../runtime/graph.ts';
import type { End } from '../edits/wiring.ts';

export interface Wiring {
  /** The end that stays put. */
  readonly fixed: End;
  /** The input that the link was pulled off, if it was one already there. */
  readonly lifted?: Socket;
  readonly fitting: ReadonlySet<Socket>;
}

/** What the pointer is in the middle of. It enters the graph only when it ends. */
export const gesture: {
  /** How far the selection has been dragged. */
  offset?: Position;
  /** What moves with it: the selection, and all in a selected frame. */
  moving?: ReadonlySet<string>;
  wiring?: Wiring;
} = {};
