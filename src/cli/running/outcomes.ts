import { InputError } from '../../kernels/support/errors.ts';
import type { Executor } from '../../runtime/executor/executor.ts';
import type { Status } from '../../runtime/executor/task.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import { standingWarnings } from '../../runtime/graph/offers.ts';
import type { Fact } from '../../runtime/node.ts';

/** What became of one node. */
export interface NodeOutcome {
  readonly id: string;
  readonly type: string;
  readonly status: Status;
  /** The time it took in this run: 0 unless it was computed. */
  readonly ms: number;
  readonly facts: Readonly<Record<string, Fact>>;
  readonly warnings: readonly string[];
  readonly error?: string;
}

export function outcomesOf(executor: Executor, graph: Graph): NodeOutcome[] {
  return graph.nodes.map(({ id, type }) => {
    const { status, report, error } = executor.state(id);
    const ms = status === 'computed' ? Math.round(10 * (report?.ms ?? 0)) / 10 : 0;
    return {
      id,
      type,
      status,
      ms,
      facts: report?.facts ?? {},
      warnings: standingWarnings(graph, id, (other) => executor.state(other)),
      ...(error !== undefined && { error }),
    };
  });
}

/** The causes of failure, a line each; empty when there are none. */
export function failuresOf(outcomes: readonly NodeOutcome[]): string {
  return outcomes
    .filter(({ status }) => status === 'failed')
    .map(({ id, error }) => `${id}: ${error}`)
    .join('\n');
}

export function checkOutcomes(outcomes: NodeOutcome[]): NodeOutcome[] {
  if (failuresOf(outcomes)) throw new InputError(failuresOf(outcomes));
  return outcomes;
}

export function warningsOf(outcomes: readonly NodeOutcome[]): string[] {
  return [...new Set(outcomes.flatMap(({ warnings }) => warnings))];
}

/** For a command to which a warning does not matter. */
export function withoutWarning(outcomes: readonly NodeOutcome[], warning: string): NodeOutcome[] {
  return outcomes.map((node) => ({ ...node, warnings: node.warnings.filter((text) => text !== warning) }));
}
