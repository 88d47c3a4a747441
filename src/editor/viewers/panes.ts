// Which view shows which value.
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { figure } from '../../kernels/support/text.ts';
import type { Value } from '../../kernels/values.ts';
import { originalOf } from '../../runtime/expand.ts';
import { nodeOf, type Socket, splitSocket } from '../../runtime/graph.ts';
import { attempt } from '../notices.ts';
import type { Pipeline } from './outline.ts';
import { curvesOf, type CurveSource, tableChoices } from './plots/curves.ts';
import type { Choices } from './plots/plot-view.ts';
import { type PrintJob, printJobsOf } from './print-findings.ts';
import { type Context, holdupOf, isStale, type Subject, subjectOf } from './subject.ts';
import './scene/scene-view.ts';
import './slices-view.ts';
import './text-view.ts';

/** The plotting library is a third of the editor's code, so it loads with the first plot and does not delay a run. */
function plot(view: TemplateResult): TemplateResult {
  attempt(() => import('./plots/views.ts'));
  return view;
}

export interface Pane {
  readonly id: string;
  readonly title: string;
  /** The output that it shows, and that pinning it pins. */
  readonly socket?: Socket;
  /** It reads its values only now, so a pane out of sight costs nothing. */
  draw(heading: Heading): TemplateResult;
}

interface Heading {
  readonly title: string;
  /** What else goes into the pane's top row. */
  readonly actions?: unknown;
  readonly colour?: string;
}

function header({ title, actions, colour }: Heading, stale: boolean): TemplateResult {
  return html`<h3 slot="title" title=${title}>
      ${colour ? html`<i style="background: ${colour}"></i>` : nothing}${title}
      ${stale ? html`<small>out of date</small>` : nothing}
    </h3>
    <span slot="actions">${actions}</span>`;
}

function words(heading: Heading, content: unknown, stale = false): TemplateResult {
  return html`<ps-text-view ?stale=${stale}>${header(heading, stale)}${content}</ps-text-view>`;
}

/** Stands in for a view whose values are not there, and says why. */
export function waiting(context: Context, heading: Heading, sockets: readonly (Socket | undefined)[]): TemplateResult {
  for (const socket of sockets.filter((given) => given !== undefined)) {
    const { error, stale } = context.read(socket);
    if (error) return words(heading, html`${error}<button @click=${() => context.ask(socket)}>Load again</button>`);
    const holdup = holdupOf(context, socket);
    // The cause is given once, with the result.
    if (holdup?.failed) return words(heading, `Waiting for ${context.outline.titleOf(holdup.failed)}.`);
    const text = holdup?.text ?? (stale ? 'Loading…' : undefined);
    if (text) return words(heading, text);
  }
  return words(heading, 'There is nothing to show.');
}

function drawSheet(context: Context, pipeline: Pipeline, heading: Heading): TemplateResult {
  const { field, c } = subjectOf(context, pipeline);
  const sockets = [pipeline.field, pipeline.level ?? pipeline.topology];
  if (!field || c === undefined) return waiting(context, heading, sockets);
  const stale = isStale(context, sockets);
  return html`<ps-scene
    .look=${context.look}
    .palette=${context.palette}
    name=${heading.title}
    ?stale=${stale}
    .model=${field}
    .c=${c}
    >${header(heading, stale)}</ps-scene
  >`;
}

function drawValue(
  context: Context,
  value: Value,
  c: number | undefined,
  heading: Heading,
  stale: boolean,
  jobs: PrintJob[] = [],
): TemplateResult {
  const { look, palette } = context;
  const name = heading.title;

  const top = header(heading, stale);
  switch (value.kind) {
    case 'points':
    case 'mesh':
    case 'grid':
    case 'spline':
    case 'implicit':
      return html`<ps-scene
        .look=${look}
        .palette=${palette}
        name=${name}
        ?stale=${stale}
        .model=${value}
        .colours=${context.colours}
        >${top}</ps-scene
      >`;
    case 'diagram':
    case 'range':
      return plot(
        html`<ps-diagram .look=${look} .palette=${palette} name=${name} ?stale=${stale} .value=${value} .c=${c}
          >${top}</ps-diagram
        >`,
      );
    case 'slices':
      return html`<ps-slices
        .look=${look}
        .palette=${palette}
        name=${name}
        ?stale=${stale}
        .slices=${value}
        .jobs=${jobs}
        >${top}</ps-slices
      >`;
    case 'table':
      return drawChoices(context, heading, [value], () => tableChoices(value), { c, stale });
    case 'number':
      return words(heading, html`<strong class="number">${figure(value.value, 6)}</strong>`, stale);
  }
}

/** The view of an output. A level shows as the sheet that it makes. */
function drawOutput(context: Context, socket: Socket, heading: Heading): TemplateResult {
  const pipeline = context.outline.pipelineThrough(nodeOf(socket));
  if (pipeline?.field && pipeline.level === socket) return drawSheet(context, pipeline, heading);
  if (!context.mayRead(socket)) {
    return words(
      heading,
      html`This result is not stored, so showing it may compute it again.<button @click=${() => context.ask(socket)}>
          Show it
        </button>`,
    );
  }
  const { value, stale } = context.read(socket);
  if (!value) return waiting(context, heading, [socket]);
  return drawValue(
    context,
    value,
    pipeline && subjectOf(context, pipeline).c,
    heading,
    stale,
    printJobsOf(context, socket),
  );
}

export function outputTitle(socket: Socket): string {
  return splitSocket(socket)[1].replace(/^./, (letter) => letter.toUpperCase());
}

export function curveSourceOf({ topology, slices, curve, pipeline }: Subject, label: string): CurveSource {
  return { label, topology, slices, tables: new Map(curve ? [[outputTitle(pipeline.curve ?? ''), curve]] : []) };
}

export const curveValuesOf = (sources: readonly CurveSource[]): unknown[] =>
  sources.flatMap(({ topology, slices, tables }) => [topology, slices, ...tables.values()]);

/** A view of charts and tables whose rows or points may be picked. `inputs` are all that its choices depend on. */
export function drawChoices(
  context: Context,
  heading: Heading,
  inputs: unknown[],
  choices: () => Choices,
  {
    c,
    stale = false,
    picked,
    pick,
  }: { c?: number; stale?: boolean; picked?: number; pick?: (row: number) => void } = {},
): TemplateResult {
  return plot(
    html`<ps-plot
      .palette=${context.palette}
      name=${heading.title}
      ?stale=${stale}
      .choices=${guard(inputs, choices)}
      .opening=${context.plot}
      .c=${c}
      .picked=${picked}
      .pick=${pick}
      >${header(heading, stale)}</ps-plot
    >`,
  );
}

function drawCurves(
  context: Context,
  sources: readonly CurveSource[],
  sockets: readonly (Socket | undefined)[],
  heading: Heading,
  c?: number,
): TemplateResult {
  const values = curveValuesOf(sources);
  if (!values.some(Boolean)) return waiting(context, heading, sockets);
  return drawChoices(context, heading, values, () => curvesOf(sources), { c, stale: isStale(context, sockets) });
}

export function outputPane(context: Context, socket: Socket, title?: string): Pane {
  const [id, port] = splitSocket(socket);
  const { outline } = context;
  const name = outline.titleOf(id);
  const isShared = outline.expansion.shown.nodes.some(
    (node) => node.id !== originalOf(id) && outline.titleOf(node.id) === name,
  );
  const own = `${isShared ? id : name}${outline.outputsOf(id).length > 1 ? ` ${port}` : ''}`;
  return { id: socket, socket, title: title ?? own, draw: (heading) => drawOutput(context, socket, heading) };
}

/** The sheet, diagram, slices and curves of a pipeline, as far as it has them. */
export function pipelinePanes(context: Context, pipeline: Pipeline): Pane[] {
  const { field, level, topology, slices, curve } = pipeline;
  const output = (title: string, socket: Socket | undefined) =>
    socket ? [{ ...outputPane(context, socket, title), id: title }] : [];
  const sheet: Pane = {
    id: 'Sheet',
    title: 'Sheet',
    socket: level,
    draw: (heading) => drawSheet(context, pipeline, heading),
  };
  const curves: Pane = {
    id: 'Curves',
    title: 'Curves',
    draw(heading) {
      const subject = subjectOf(context, pipeline);
      return drawCurves(context, [curveSourceOf(subject, '')], [topology ?? slices ?? curve], heading, subject.c);
    },
  };
  const hasLevel = level !== undefined || context.outline.gives(topology, ['range']);
  return [
    ...(field && hasLevel ? [sheet] : output('Field', field)),
    ...output('Diagram', topology),
    ...output('Slices', slices),
    ...(topology || slices || curve ? [curves] : []),
  ];
}
