// Which view shows which value.

import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { figure } from '../../../kernels/support/text.ts';
import type { Field, Value } from '../../../kernels/values.ts';
import { originalOf } from '../../../runtime/graph/expand.ts';
import { nodeOf, type Socket, splitSocket } from '../../../runtime/graph/graph.ts';
import { kept } from '../../reactive/kept.ts';
import { attempt } from '../../widgets/notices.ts';
import type { Pipeline } from '../pipeline/outline.ts';
import { type Context, holdupOf, isStale, type Subject, subjectOf } from '../pipeline/subject.ts';
import { curvesOf, type CurveSource, tableChoices } from '../plots/curves.ts';
import { printJobsOf } from '../slices/print-findings.ts';
import '../scene/scene-view.ts';
import '../slices/slices-view.ts';
import '../view/text-view.ts';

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

const arePlotsLoaded = signal(false);

/** The plotting library is a third of the editor's code, so it loads with the first plot and does not delay a run. */
function plot(heading: Heading, view: TemplateResult): TemplateResult {
  if (arePlotsLoaded.value) return view;
  attempt(() => import('../plots/views.ts').then(() => (arePlotsLoaded.value = true)));
  return words(heading, 'Loading…');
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

function sheetView(context: Context, field: Field, c: number, heading: Heading, stale: boolean): TemplateResult {
  return html`<ps-scene
    .look=${context.look}
    .palette=${context.palette}
    .name=${heading.title}
    ?stale=${stale}
    .model=${field}
    .c=${c}
    >${header(heading, stale)}</ps-scene
  >`;
}

function drawSheet(context: Context, pipeline: Pipeline, heading: Heading): TemplateResult {
  const { field, c } = subjectOf(context, pipeline);
  const sockets = [pipeline.field, pipeline.level ?? pipeline.topology];
  if (!field || c === undefined) return waiting(context, heading, sockets);
  return sheetView(context, field, c, heading, isStale(context, sockets));
}

function drawValue(
  context: Context,
  value: Value,
  c: number | undefined,
  heading: Heading,
  stale: boolean,
  socket: Socket,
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
        .name=${name}
        ?stale=${stale}
        .model=${value}
        .colours=${context.colours}
        .unit=${context.outline.portAt(socket)?.unit}
        >${top}</ps-scene
      >`;
    case 'solid':
      return sheetView(context, value.field, value.c, heading, stale);
    case 'diagram':
    case 'range':
      return plot(
        heading,
        html`<ps-diagram
          .look=${look}
          .palette=${palette}
          .name=${name}
          ?stale=${stale}
          .value=${value}
          .c=${c}
          .opening=${context.plot}
          >${top}</ps-diagram
        >`,
      );
    case 'slices':
      return html`<ps-slices
        .look=${look}
        .palette=${palette}
        .name=${name}
        ?stale=${stale}
        .slices=${value}
        .jobs=${printJobsOf(context, socket)}
        >${top}</ps-slices
      >`;
    case 'table':
      return drawChoices(context, heading, kept(tableChoices, value), { c, stale });
    case 'number':
      return words(heading, html`<strong class="number">${figure(value.value, 6)}</strong>`, stale);
  }
}

/** The view of an output. A level shows as the sheet that it makes. */
function drawOutput(context: Context, socket: Socket, heading: Heading): TemplateResult {
  const pipeline = context.outline.pipelineThrough(nodeOf(socket));
  if (pipeline?.field && (pipeline.isSolid ? pipeline.field : pipeline.level) === socket)
    return drawSheet(context, pipeline, heading);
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
  return drawValue(context, value, pipeline && subjectOf(context, pipeline).c, heading, stale, socket);
}

/** A trade goes by its two quantities, once they are known. */
export function tradeTitle({ outline, read }: Context, socket: Socket): string | undefined {
  const table = outline.portAt(socket)?.role === 'trade' ? read(socket).value : undefined;
  return table?.kind === 'table' ? capitalized(`${table.columns[1].name} against ${table.columns[0].name}`) : undefined;
}

const capitalized = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

export function outputTitle(socket: Socket): string {
  return capitalized(splitSocket(socket)[1]);
}

export function curveSourceOf({ topology, slices, curve, pipeline }: Subject, label: string): CurveSource {
  return { label, topology, slices, tables: new Map(curve ? [[outputTitle(pipeline.curve ?? ''), curve]] : []) };
}

export function hasCurves({ topology, slices, tables }: CurveSource): boolean {
  return topology !== undefined || slices !== undefined || tables.size > 0;
}

/** A view of charts and tables whose rows or points may be picked. Its choices come `kept`. */
export function drawChoices(
  context: Context,
  heading: Heading,
  choices: unknown,
  {
    c,
    stale = false,
    picked,
    pick,
  }: { c?: number; stale?: boolean; picked?: number; pick?: (row: number) => void } = {},
): TemplateResult {
  return plot(
    heading,
    html`<ps-plot
      .palette=${context.palette}
      .name=${heading.title}
      ?stale=${stale}
      .choices=${choices}
      .opening=${context.plot}
      .c=${c}
      .picked=${picked}
      .pick=${pick}
      >${header(heading, stale)}</ps-plot
    >`,
  );
}

function drawCurves(context: Context, pipeline: Pipeline, heading: Heading): TemplateResult {
  const subject = subjectOf(context, pipeline);
  const [source, sockets] = [curveSourceOf(subject, ''), [pipeline.topology ?? pipeline.slices ?? pipeline.curve]];
  if (!hasCurves(source)) return waiting(context, heading, sockets);
  return drawChoices(context, heading, kept(curvesOf, [source]), { c: subject.c, stale: isStale(context, sockets) });
}

export function outputPane(context: Context, socket: Socket, title?: string): Pane {
  const [id, port] = splitSocket(socket);
  const { outline } = context;
  const name = outline.titleOf(id);
  const isShared = outline.expansion.shown.nodes.some(
    (node) => node.id !== originalOf(id) && outline.titleOf(node.id) === name,
  );
  const own = `${isShared ? id : name}${outline.outputsOf(id).length > 1 ? ` ${port}` : ''}`;
  return {
    id: socket,
    socket,
    title: tradeTitle(context, socket) ?? title ?? own,
    draw: (heading) => drawOutput(context, socket, heading),
  };
}

/** The sheet, diagram, slices and curves of a pipeline, as far as it has them. */
export function pipelinePanes(context: Context, pipeline: Pipeline): Pane[] {
  const { field, level, topology, slices, curve } = pipeline;
  const output = (title: string, socket: Socket | undefined) =>
    socket ? [{ ...outputPane(context, socket, title), id: title }] : [];
  const sheet: Pane = {
    id: 'Sheet',
    title: 'Sheet',
    socket: pipeline.isSolid ? field : level,
    draw: (heading) => drawSheet(context, pipeline, heading),
  };
  const curves: Pane = { id: 'Curves', title: 'Curves', draw: (heading) => drawCurves(context, pipeline, heading) };
  const hasLevel = pipeline.isSolid || level !== undefined || context.outline.gives(topology, ['range']);
  return [
    ...(field && hasLevel ? [sheet] : output('Field', field)),
    ...output('Diagram', topology),
    ...output('Slices', slices),
    ...(topology || slices || curve ? [curves] : []),
  ];
}
