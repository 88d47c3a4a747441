import type { Kind } from '../../kernels/values.ts';
import { registry } from '../../nodes/registry.ts';
import { feedOf, type Socket, splitSocket } from '../../runtime/graph.ts';
import { innermost } from '../../runtime/groups/inside.ts';
import { editor } from '../editor.ts';
import { type End, portOf } from '../edits/wiring.ts';
import { executor } from '../engine.ts';

/** The kinds of value that may pass a socket, narrowed to the one that does once that is known. */
export function kindsAt(end: End): readonly Kind[] {
  const declared = portOf(editor.graph, registry, end)?.kinds ?? [];
  const kindOn = (flat: Socket | undefined) => {
    const [id, port] = splitSocket(flat ?? '');
    return [executor.state(id).report?.kinds[port]];
  };
  const feed = end.side === 'inputs' ? feedOf(editor.graph, end.socket) : undefined;
  const flat = editor.flatId(end.socket);
  const source =
    end.side === 'inputs' ? feedOf(editor.expansion.shown, flat) : innermost(editor.document, 'outputs', flat);
  const arriving = feed ? kindsAt({ socket: feed, side: 'outputs' }) : kindOn(source);
  const narrowed = declared.filter((kind) => arriving.includes(kind));
  return narrowed.length > 0 ? narrowed : declared;
}

/** A CSS background with a sector for each kind. */
export function kindsBackground(kinds: readonly Kind[]): string {
  const sectors = kinds.map((kind, i) => `var(--${kind}) ${i / kinds.length}turn ${(i + 1) / kinds.length}turn`);
  return kinds.length > 0 ? `conic-gradient(${sectors.join()})` : 'var(--muted)';
}
