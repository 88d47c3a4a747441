// All that is said of a part: by the nodes that make it, those that measure it and those that write it.

import { figure } from '../../../kernels/support/text.ts';
import { bettiText, type Finding } from '../../../kernels/verdict/findings.ts';
import { registry } from '../../../nodes/registry.ts';
import { summarize, type Summary } from '../../../runtime/executor/summary.ts';
import { factText } from '../../../runtime/fact-text.ts';
import { type Graph, nodeOf, type Socket, upstreamOf } from '../../../runtime/graph/graph.ts';
import { splitPath } from '../../../runtime/graph/groups/inside.ts';
import { withRole } from '../../../runtime/node.ts';
import { connect } from '../../edits/wiring.ts';
import type { Outline, Pipeline } from '../pipeline/outline.ts';
import { type Context, type Subject, subjectOf } from '../pipeline/subject.ts';
import { findingsOf, type Shown } from './verdict.ts';

/** A file that holds another part than the one on show. */
interface OtherFile {
  readonly name: string;
  /** The graph in which it holds this one, where the two differ only in their wall. */
  readonly rewired?: Graph;
}

export interface Overview extends Summary {
  readonly subject: Subject;
  readonly findings: readonly Shown[];
  /** The nodes that write the part to a file. */
  readonly writers: readonly string[];
  /** Set when the graph writes a part, but not this one. */
  readonly otherFile?: OtherFile;
}

/** A finding for each physical property of a node, with its values along each axis. */
function propertyFindings({ outline, stateOf }: Context, id: string): Finding[] {
  const facts = stateOf(id).report?.facts ?? {};
  const known = Object.entries(outline.typeOf(id)?.facts ?? {}).filter(([name]) => facts[name] !== undefined);
  return [...new Set(known.flatMap(([, { property }]) => property ?? []))].map((label) => {
    const own = known.filter(([, { property }]) => property === label);
    const values = own
      .map(([name]) => facts[name])
      .map((fact) => (typeof fact === 'number' ? figure(fact, 3) : 'none'));
    const axes = own.flatMap(([, described]) => described.label.split(' along ').slice(1));
    const note = axes.length > 0 ? `along ${axes.join(' / ')}` : '';
    return { label, value: `${values.join(' / ')} ${own[0][1].unit ?? ''}`.trim(), note };
  });
}

/** The graph with a level given to the node that cuts or meshes the part of a file. Both must lie outside groups. */
function withLevelFor(outline: Outline, writer: string, level: Socket): Graph | undefined {
  const taker = [...upstreamOf(outline.graph, writer)].find((id) => withRole(outline.typeOf(id)?.inputs, 'level'));
  const isFree = taker && !upstreamOf(outline.graph, nodeOf(level)).has(taker);
  if (!isFree || [taker, level].some((id) => splitPath(id)[0].length > 0)) return undefined;
  const to = `${taker}.${withRole(outline.typeOf(taker)?.inputs, 'level')}`;
  return connect(outline.document, registry, { from: level, to });
}

function otherFileOf(outline: Outline, { field, level, isSolid }: Pipeline): OtherFile | undefined {
  const written = outline.pipelineThrough();
  const name = written && outline.writesPart(written.end) && outline.fileOf(written.end);
  if (!name || !field || !(level ?? isSolid)) return undefined;
  return { name, rewired: level && written.field === field ? withLevelFor(outline, written.end, level) : undefined };
}

export function overviewOf(context: Context, pipeline: Pipeline): Overview {
  const { outline, stateOf } = context;
  const [subject, nodes] = [subjectOf(context, pipeline), outline.nodesOn(pipeline)];
  const writers = nodes.filter((id) => outline.writesPart(id));
  const otherFile = writers.length > 0 ? undefined : otherFileOf(outline, pipeline);
  const { filmWall } = summarize(outline.graph, stateOf, writers.at(0) ?? pipeline.end).facts;
  const listed = (name: string) =>
    [...upstreamOf(outline.graph, writers.at(0) ?? '')]
      .map((id) => (nodes.includes(id) ? stateOf(id).report?.facts[name] : undefined))
      .filter((fact) => typeof fact === 'object' && fact !== null);
  const size = listed('size').at(0);
  const chief = findingsOf(subject, {
    filmWall: typeof filmWall === 'number' && subject.held ? filmWall : undefined,
    size,
    scalings: listed('scaledBy'),
    isUnwritten: otherFile !== undefined,
  });
  const { betti, topology } = subject;
  const note = size ? factText(size, { unit: 'mm' }) : '';
  const part = betti && topology?.kind === 'range' ? [{ label: 'Part', value: bettiText(betti), note }] : [];
  const measured = outline.inOrder(nodes).flatMap((id) => propertyFindings(context, id));
  const findings = [...chief, ...[...part, ...measured].map((finding) => ({ ...finding, isMinor: true }))];
  return { ...summarize(outline.graph, stateOf, ...nodes), subject, findings, writers, otherFile };
}
