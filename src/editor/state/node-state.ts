import { figure } from '../../kernels/support/text.ts';
import { registry } from '../../nodes/registry.ts';
import type { Status } from '../../runtime/executor/task.ts';
import type { GraphNode } from '../../runtime/graph/graph.ts';
import { standingWarnings } from '../../runtime/graph/offers.ts';
import { titleOf } from '../../runtime/node.ts';
import { type Remedy, remedyFor } from '../edits/remedies.ts';
import { withoutFlags } from '../edits/wording.ts';
import { editor } from './editor.ts';
import { executor } from './engine.ts';

/** The first of these that any of a node's runs has is the node's. */
const PRECEDENCE: readonly Status[] = [
  'failed',
  'running',
  'queued',
  'blocked',
  'idle',
  'computed',
  'cached',
  'bypassed',
];

/** The state of a node of the canvas, which may stand for a group's nodes and for a run with each compared value. */
export interface DrawnState {
  readonly status: Status;
  readonly progress: number;
  /** The time that this run spent on it. */
  readonly ms: number;
  /** How many values reach it. */
  readonly runs: number;
  readonly error?: string;
  /** The node, of the setting on show, that has failed. */
  readonly failed?: string;
  /** The nodes that it stands for in the setting on show. */
  readonly parts: readonly GraphNode[];
  readonly warnings: readonly string[];
}

/** The warnings that stand for a node of the setting on show. */
export const warningsOf = (id: string): string[] =>
  standingWarnings(editor.expansion.shown, id, (other) => executor.state(other));

export function drawnState(id: string): DrawnState {
  const [{ shown, copiesOf }, own] = [editor.expansion, editor.flatId(id)];
  const parts = shown.nodes.filter((node) => node.id === own || node.id.startsWith(`${own}/`));
  const all = parts.flatMap((node) => copiesOf(node.id).map((copy) => ({ node, copy, ...executor.state(copy) })));
  // The nodes inside a bypassed group are not in the graph that runs.
  const status = PRECEDENCE.find((wanted) => all.some((state) => state.status === wanted)) ?? 'bypassed';
  const telling = all.find((state) => state.status === status);
  const where = [
    telling?.node.id !== own && telling && titleOf(editor.types, telling.node),
    telling?.copy.includes('@') && `with ${telling.copy.split('@').slice(1).join(', ').replaceAll('_', '.')}`,
  ].filter(Boolean);
  const error = telling?.error && withoutFlags(telling.error);
  const sum = (value: (state: (typeof all)[number]) => number) => all.reduce((total, state) => total + value(state), 0);
  return {
    status,
    parts,
    progress: sum(({ copy, report }) => executor.progressOf(copy) ?? Number(report !== undefined)) / (all.length || 1),
    ms: sum((state) => (state.status === 'computed' ? (state.report?.ms ?? 0) : 0)),
    runs: Math.max(1, ...parts.map((node) => copiesOf(node.id).length)),
    error: error && (status === 'failed' && where.length > 0 ? `${where.join(' ')}: ${error}` : error),
    failed: parts.find((node) => executor.state(node.id).status === 'failed')?.id,
    warnings: [...new Set(parts.flatMap((node) => warningsOf(node.id)))].map(withoutFlags),
  };
}

/** The remedy for a node's failure, if one is known. */
export function remedyIn({ failed }: DrawnState): Remedy | undefined {
  return failed === undefined ? undefined : remedyFor(editor.document, registry, failed, (id) => executor.state(id));
}

function duration(ms: number): string {
  return ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${figure(ms / 1000, 3)} s`;
}

export function statusText({ status, progress, ms }: DrawnState): string {
  if (status === 'running') return `Running ${Math.round(100 * progress)}%`;
  if (status === 'computed') return `Computed in ${duration(ms)}`;
  const words = {
    idle: 'Not run',
    queued: 'Queued',
    cached: 'Cached',
    bypassed: 'Bypassed',
    blocked: 'Waiting',
    failed: 'Failed',
  };
  return words[status];
}
