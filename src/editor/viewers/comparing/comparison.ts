// Compared parts, with their plots and their table.

import { html, nothing, type TemplateResult } from 'lit';
import { figure } from '../../../kernels/support/text.ts';
import type { Column, Table } from '../../../kernels/values.ts';
import { MOST_SETTINGS_AT_ONCE } from '../../../runtime/graph/expand.ts';
import { kept } from '../../reactive/kept.ts';
import { scaleOfMeshes } from '../drawing/colour-scale.ts';
import { seriesColour } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import {
  curveSourceOf,
  drawChoices,
  hasCurves,
  outputPane,
  outputTitle,
  type Pane,
  pipelinePanes,
  tradeTitle,
  waiting,
} from '../panes/panes.ts';
import { drawTiles, inRows, type Tile } from '../panes/tiles.ts';
import { wallText } from '../pipeline/levels.ts';
import { type Context, isStale, type Subject, subjectOf } from '../pipeline/subject.ts';
import { curvesOf, type CurveSource } from '../plots/curves.ts';
import type { Choices } from '../plots/plot-view.ts';
import { resetButton } from '../summary/summary.ts';
import { chooser } from '../view/view.ts';
import { axesOf, figureCharts, type FigureColumn, figuresOf, remarksOn, studyTable } from './figures.ts';
import type { Case, Study } from './study.ts';

const LEAST_BRANCH_WIDTH = 160;
/** With more settings than this, only the one on show is drawn. */
const MOST_SIDE_BY_SIDE = 4;
/** From this width on, the curves and the table share a row. */
const WIDE = 1200;

/** What the user has chosen in a comparison's top row. */
export interface Choice {
  /** The view of each part. */
  readonly show?: string;
  /** The list that figures are plotted against. */
  readonly against?: string;
}

/** What a branch can show: its pipeline's views, and the other outputs of its last node. */
function panesOf(context: Context, { end: node }: Case): Pane[] {
  const { outline } = context;
  const common = pipelinePanes(context, outline.pipelineTo(node)).filter(({ id }) => id !== 'Curves');
  const others = outline
    .outputsOf(node)
    .filter((socket) => !common.some((pane) => pane.socket === socket))
    .map((socket) => outputPane(context, socket, outputTitle(socket)));
  // A mesh made at the end of a branch, such as a sheet coloured by a measure, is what the branch is for.
  const isMesh = ({ socket }: Pane) => outline.gives(socket, ['mesh']);
  return [...others.filter(isMesh), ...common, ...others.filter((pane) => !isMesh(pane))];
}

function partTiles(context: Context, study: Study, cases: readonly Case[], shown: string): Tile[] {
  const paneOf = (within: Context, one: Case) => {
    const panes = panesOf(within, one);
    return panes.find(({ title }) => title === shown) ?? panes.at(0);
  };
  const meshes = cases.flatMap((one) => {
    const socket = paneOf(context, one)?.socket;
    const value = socket && context.mayRead(socket) ? context.read(socket).value : undefined;
    return value?.kind === 'mesh' ? value : [];
  });
  const shared = { ...context, colours: scaleOfMeshes(meshes) };
  return cases.flatMap((one, i) => {
    const text = remarksOn(context, one).warnings.join('\n');
    const actions = text ? html`<span class="caution" role="img" title=${text} aria-label=${text}>!</span>` : nothing;
    const named = study.settings.map(({ name, values }) => `${name} ${values[study.cases.indexOf(one)]}`).join(', ');
    const content = paneOf(shared, one)?.draw({
      title: study.pick && (cases.length === 1 || study.settings.length === 1) ? named : one.label,
      colour: cases.length > 1 ? seriesColour(context.palette, i) : undefined,
      actions,
    });
    return content ? { id: String(i), content } : [];
  });
}

function plotChoices(
  settings: readonly Column[],
  figures: readonly FigureColumn[],
  axis: Column | undefined,
  sources: readonly CurveSource[],
  trades: readonly string[],
): Choices {
  const curves = [...curvesOf(sources)];
  const first = curves.filter(([name]) => trades.includes(name));
  return new Map([...first, ...(axis ? figureCharts(settings, figures, axis) : []), ...curves]);
}

function tableChoices(chief: Table, all: Table): Choices {
  return new Map([
    ['Chief figures', () => chief],
    ['All figures', () => all],
  ]);
}

function plotTile(
  context: Context,
  study: Study,
  cases: readonly Case[],
  subjects: readonly Subject[],
  [figures, axis]: readonly [readonly FigureColumn[], Column | undefined],
): Tile {
  const { outline } = context;
  const sources = cases.map(({ label, end }, i) => {
    const source = curveSourceOf(subjects[i], label);
    const own = outline.outputsOf(end).flatMap((socket) => {
      const value = outline.gives(socket, ['table']) ? context.read(socket).value : undefined;
      return value?.kind === 'table' ? [[tradeTitle(context, socket) ?? outputTitle(socket), value] as const] : [];
    });
    return { ...source, tables: new Map([...source.tables, ...own]) };
  });
  const sockets = subjects.map(({ pipeline }) => pipeline.topology ?? pipeline.slices ?? pipeline.curve);
  const heading = { title: axis ? 'Plot' : 'Curves' };
  if (!sources.some(hasCurves) && !(axis && figures.length > 0))
    return { id: 'plot', content: waiting(context, heading, sockets) };
  const trades = cases.flatMap(({ end }) => outline.outputsOf(end).flatMap((own) => tradeTitle(context, own) ?? []));
  const choices = kept(plotChoices, study.settings, figures, axis, sources, trades);
  const isPending = study.cases.some(({ last }) => last.some((id) => context.stateOf(id).status === 'idle'));
  const options = { ...study, c: context.look.preview, stale: axis ? isPending : isStale(context, sockets) };
  return { id: 'plot', content: drawChoices(context, heading, choices, options) };
}

function tableTile(context: Context, study: Study, figures: readonly FigureColumn[]): Tile {
  const [chief, all] = [figures.filter(({ rank }) => rank > 0), figures].map((some) =>
    studyTable(context, study, some),
  );
  return { id: 'table', content: drawChoices(context, { title: 'Comparison' }, kept(tableChoices, chief, all), study) };
}

function tooMany({ outline }: Context, { pick }: Study): unknown {
  const { count } = outline.expansion;
  if (!pick || count <= MOST_SETTINGS_AT_ONCE) return nothing;
  return html`<ul role="status">
    <li>
      The lists make ${figure(count)} settings, and the editor runs at most ${MOST_SETTINGS_AT_ONCE}, so only the one on
      show is run. Shorten a list, or save the graph and run it with porosheet sweep.
    </li>
  </ul>`;
}

function sliderOf(context: Context, subjects: readonly Subject[]): unknown {
  if (subjects.every(({ c }) => c === undefined)) return nothing;
  const { preview } = context.look;
  return html`<span>Wall</span>
    <ps-thickness
      .subjects=${subjects}
      .colours=${subjects.map((_, i) => seriesColour(context.palette, i))}
    ></ps-thickness>
    <output>${preview === undefined ? 'as chosen' : wallText(preview)}</output>${resetButton(context)}`;
}

/** The top of a comparison, and its panes. */
export function drawComparison(
  context: Context,
  study: Study,
  { width, height }: Size,
  choice: Choice,
  choose: (change: Choice) => void,
): { top: TemplateResult; panes: TemplateResult } {
  const isOneByOne = study.picked !== undefined && study.cases.length > MOST_SIDE_BY_SIDE;
  const cases = study.cases.filter((_, row) => !isOneByOne || row === study.picked);
  const subjects = cases.map(({ end }) => subjectOf(context, context.outline.pipelineTo(end)));
  const titles = [...new Set(cases.flatMap((one) => panesOf(context, one).map(({ title }) => title)))];
  const shown = titles.find((title) => title === choice.show) ?? titles[0];
  const [figures, axes] = [figuresOf(context, study), axesOf(study)];
  const axis = axes.find(({ name }) => name === choice.against) ?? axes.at(0);
  const parts = partTiles(context, study, cases, shown);
  const [plot, table] = [
    plotTile(context, study, cases, subjects, [figures, axis]),
    tableTile(context, study, figures),
  ];

  const tableHeight = Math.min((isOneByOne ? 0.45 : 0.36) * height, 92 + 24 * study.cases.length);
  const rows = inRows(parts, Math.max(1, Math.floor(width / LEAST_BRANCH_WIDTH)));
  const share = (height - tableHeight) / (rows.length + 0.9);
  const heights = [...rows.map(() => share), 0.9 * share];
  const panes = isOneByOne
    ? drawTiles([[...parts, plot], [table]], [height - tableHeight, tableHeight])
    : width >= WIDE
      ? drawTiles([...rows, [plot, table]], heights)
      : drawTiles([...rows, [plot], [table]], [...heights, tableHeight]);
  const names = axes.map(({ name }) => `Against ${name}`);
  const against = (name: string) => choose({ against: axes[names.indexOf(name)].name });
  const top = html`<section class="summary" aria-label="Comparison">
    <div class="slider">
      ${chooser('What to show of each branch', titles, shown, (show) => choose({ show }))}
      ${axes.length > 1 ? chooser('What to plot against', names, `Against ${axis?.name}`, against) : nothing}
      ${sliderOf(context, subjects)}
    </div>
    ${tooMany(context, study)}
  </section>`;
  return { top, panes };
}
