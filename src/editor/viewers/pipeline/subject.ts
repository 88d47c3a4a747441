// A pipeline with its values, as the views take it.

import { sublevelOf } from '../../../kernels/modelling/scan.ts';
import type { Field, Kind, Scalar, Slices, Solid, Sublevel, Table, ValueOf, Vec3 } from '../../../kernels/values.ts';
import type { NodeState } from '../../../runtime/executor/task.ts';
import { type Graph, nodeOf, type Socket, upstreamOf } from '../../../runtime/graph/graph.ts';
import type { Remedy } from '../../edits/remedies.ts';
import { withoutFlags } from '../../edits/wording.ts';
import type { ColourScale } from '../drawing/colour-scale.ts';
import type { Palette } from '../drawing/palette.ts';
import type { Look } from '../view/look.ts';
import { FIELD_KINDS } from './kinds.ts';
import { likelyLevel, type Topology } from './levels.ts';
import type { Outline, Pipeline } from './outline.ts';
import type { Reading } from './results.ts';

/** All that one drawing of the views depends on. */
export interface Context {
  readonly outline: Outline;
  readonly look: Look;
  readonly palette: Palette;
  /** One colour scale for all measured meshes. */
  readonly colours?: ColourScale;
  stateOf(id: string): NodeState;
  read(socket: Socket): Reading;
  /** Whether an output may be read: one that would have to be computed again waits for `ask`. */
  mayRead(socket: Socket): boolean;
  ask(socket: Socket): void;
  /** Changes the document. Steps of one gesture are undone together. */
  edit(graph: Graph, gesture?: string): void;
  apply(remedy: Remedy): void;
  /** The plot to open on. */
  readonly plot?: string;
}

export interface Subject {
  readonly pipeline: Pipeline;
  readonly field?: Field;
  /** The finished part, whose field that is. */
  readonly solid?: Solid;
  readonly topology?: Topology;
  readonly slices?: Slices;
  readonly curve?: Table;
  /** The level that the graph has chosen. */
  readonly chosen?: number;
  /** Set when the field is repaired for that level. */
  readonly held?: Scalar['held'];
  /** The pieces, loops and cavities at the chosen level, where they were counted. */
  readonly betti?: Vec3;
  /** The level to show: the previewed, the chosen, or failing those a likely one. */
  readonly c?: number;
}

const lastTurned = new WeakMap<Field, { level: Scalar; sublevel: Sublevel }>();

/** As the nodes take it. A scan is turned over once for each level, so that the views keep what they have drawn. */
function shownSublevel(field: Field, level: Scalar): Sublevel {
  const last = lastTurned.get(field);
  const sublevel = last?.level === level ? last.sublevel : sublevelOf(field, level);
  lastTurned.set(field, { level, sublevel });
  return sublevel;
}

export function subjectOf(context: Context, pipeline: Pipeline): Subject {
  function valueAt<K extends Kind>(socket: Socket | undefined, ...kinds: K[]): ValueOf<K> | undefined {
    const value = socket === undefined ? undefined : context.read(socket).value;
    return kinds.some((kind) => kind === value?.kind) ? (value as ValueOf<K>) : undefined;
  }
  const topology = valueAt(pipeline.topology, 'range', 'diagram');
  const [level, given] = [valueAt(pipeline.level, 'number'), valueAt(pipeline.field, 'solid', ...FIELD_KINDS)];
  const solid = pipeline.isSolid && given?.kind === 'solid' ? given : undefined;
  const field = given?.kind === 'solid' ? given.field : given;
  const sheet = solid ?? (field && level && shownSublevel(field, level));
  const chosen = sheet?.c ?? level?.value;
  return {
    pipeline,
    solid,
    topology,
    chosen,
    held: level?.held,
    // A level's count is of the field that its range was read from.
    betti: solid?.betti ?? (topology && level?.betti),
    field: sheet?.field ?? field,
    slices: valueAt(pipeline.slices, 'slices'),
    curve: valueAt(pipeline.curve, 'table'),
    c: context.look.preview ?? chosen ?? likelyLevel(topology),
  };
}

export function isStale(context: Context, sockets: readonly (Socket | undefined)[]): boolean {
  return sockets.some((socket) => socket !== undefined && context.read(socket).stale);
}

interface Holdup {
  readonly text: string;
  /** The node that failed, if one did. */
  readonly failed?: string;
}

/** Why a node has no fresh result, if it has none. */
export function holdupOf({ outline, stateOf }: Context, socket: Socket): Holdup | undefined {
  const ids = [...upstreamOf(outline.graph, nodeOf(socket))].reverse();
  const firstIn = (...statuses: string[]) => ids.find((id) => statuses.includes(stateOf(id).status));
  const failed = firstIn('failed');
  if (failed) return { text: `${outline.titleOf(failed)}: ${withoutFlags(stateOf(failed).error ?? '')}`, failed };
  if (stateOf(nodeOf(outline.originOf(socket))).report) return undefined;
  const busy = firstIn('running') ?? firstIn('queued');
  if (busy) return { text: `Computing ${outline.titleOf(busy)}…` };
  return firstIn('idle') ? { text: 'Run the graph to bring this up to date.' } : undefined;
}
