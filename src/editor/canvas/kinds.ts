import type { Kind } from '../../kernels/values.ts';
import { registry } from '../../nodes/registry.ts';
import { feedOf, type Socket, splitSocket } from '../../runtime/graph/graph.ts';
import { innermost } from '../../runtime/graph/groups/inside.ts';
import { type End, portOf } from '../edits/wiring.ts';
import { theme } from '../keeping/preferences.ts';
import { only } from '../reactive/tracked.ts';
import { editor } from '../state/editor.ts';
import { executor } from '../state/engine.ts';

const COLOURS: Record<Kind, { light: string; dark: string }> = {
  points: { light: '#0e8f9c', dark: '#45c5d2' },
  mesh: { light: '#2f9149', dark: '#67cb80' },
  grid: { light: '#3a6fdc', dark: '#78a6ff' },
  spline: { light: '#8653d4', dark: '#b792f7' },
  implicit: { light: '#b5479b', dark: '#e88ad2' },
  solid: { light: '#c2372f', dark: '#ff8078' },
  diagram: { light: '#cc4490', dark: '#f287c0' },
  range: { light: '#d2601c', dark: '#f79c5f' },
  number: { light: '#6c7686', dark: '#a8b1c0' },
  slices: { light: '#a88400', dark: '#e2c64f' },
  table: { light: '#8a6748', dark: '#c7a587' },
};

/** The colour of a kind of value, on sockets, links and the nodes that make it. */
export function kindColour(kind: Kind | undefined): string {
  return kind ? COLOURS[kind][theme()] : 'var(--muted)';
}

/** The kinds of value that may pass a socket, narrowed to the one that does once that is known. */
export function kindsAt(end: End): readonly Kind[] {
  const declared = portOf(editor.graph, registry, end)?.kinds ?? [];
  const kindOn = (flat: Socket | undefined) => {
    const [id, port] = splitSocket(flat ?? '');
    return [only(() => executor.state(id).report?.kinds[port])];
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
  const sectors = kinds.map((kind, i) => `${kindColour(kind)} ${i / kinds.length}turn ${(i + 1) / kinds.length}turn`);
  return kinds.length > 0 ? `conic-gradient(${sectors.join()})` : 'var(--muted)';
}
