// The charts that can be drawn from results: of one pipeline, or of several laid over each other.

import { isInMillimetres } from '../../../kernels/geometry/meaning.ts';
import { cutHeight } from '../../../kernels/slicing/contours.ts';
import { volumeRatioAt } from '../../../kernels/solid/growth.ts';
import { liveCounts } from '../../../kernels/topology/live-counts.ts';
import { type Column, type Range, Role, type Slices, type Table } from '../../../kernels/values.ts';
import { faultCurves } from '../../../kernels/verdict/faults.ts';
import { startOf } from '../../../kernels/verdict/levels.ts';
import { bandColour, diagramIn, levelSpan, safeLevels, type Topology } from '../pipeline/levels.ts';
import type { Chart, Quantity, Series } from './chart.ts';
import type { Choices } from './plot-view.ts';

export interface CurveSource {
  readonly label: string;
  readonly topology?: Topology;
  readonly slices?: Slices;
  /** Tables to plot, by name. */
  readonly tables: ReadonlyMap<string, Table>;
}

type Curve = Pick<Series, 'name' | 'x' | 'y'>;
type Choice = readonly [string, () => Chart];

const BETTI = ['Pieces β₀', 'Loops β₁', 'Cavities β₂'];
/** The colours that pieces, loops and cavities have in a diagram. */
const BETTI_COLOURS = [2, 0, 3];
const STEPS = 400;

function seriesOf(
  sources: readonly CurveSource[],
  curves: (source: CurveSource) => Curve[],
  colours?: number[],
): Series[] {
  return sources.flatMap((source, place) =>
    curves(source).map((curve, i) =>
      sources.length > 1 ? { ...curve, branch: source.label, colour: place } : { ...curve, colour: colours?.[i] ?? i },
    ),
  );
}

function betaBar(range: Range, levels: Float64Array): Float64Array {
  const isHole = (pair: number) => range.roles[pair] === Role.pore || range.roles[pair] === Role.pinhole;
  const [atStart] = liveCounts(range.diagram, [startOf(range)], isHole);
  return liveCounts(range.diagram, levels, isHole).map((count) => (atStart > 0 ? count / atStart : NaN));
}

function levelCharts(sources: readonly CurveSource[]): Choice[] {
  const topologies = sources.flatMap(({ topology }) => topology ?? []);
  if (topologies.length === 0) return [];
  const [from, to] = levelSpan(topologies);
  const x = Float64Array.from({ length: STEPS + 1 }, (_, i) => from + ((to - from) * i) / STEPS);
  const safe = sources.length === 1 ? safeLevels(topologies[0]) : undefined;
  const chart =
    (
      name: string,
      style: Chart['style'],
      curves: (topology: Topology) => Record<string, Float64Array>,
      colours?: number[],
    ) =>
    (): Chart => ({
      kind: 'chart',
      x: { name: 'Level c', unit: isInMillimetres(diagramIn(topologies[0])) ? 'mm' : undefined },
      y: { name },
      style,
      series: seriesOf(
        sources,
        ({ topology }) => Object.entries(topology ? curves(topology) : {}).map(([curve, y]) => ({ name: curve, x, y })),
        colours,
      ),
      levels: { safe: safe && [safe[0], Math.min(safe[1], to)], colour: bandColour(topologies[0]) },
    });

  const betti = (dimensions: number[]) => (topology: Topology) => {
    const diagram = diagramIn(topology);
    return Object.fromEntries(
      dimensions.map((k) => [BETTI[k], liveCounts(diagram, x, (pair) => diagram.dimension[pair] === k)]),
    );
  };
  const counts: Choice[] =
    sources.length === 1
      ? [['Betti numbers', chart('Count', 'counts', betti([0, 1, 2]), BETTI_COLOURS)]]
      : [1, 0, 2].map((k) => [BETTI[k], chart(BETTI[k], 'counts', betti([k]))]);
  const volume = (topology: Topology) => ({ V: x.map((c) => volumeRatioAt(diagramIn(topology), c)) });
  const plain: Choice[] = [...counts, ['Volume ratio', chart('Volume ratio V', 'line', volume)]];
  const ranges = topologies.filter((topology) => topology.kind === 'range');
  if (ranges.length === 0) return plain;

  const faults = (topology: Topology): Record<string, Float64Array> => {
    if (topology.kind !== 'range') return {};
    const { pinholesLeft, poresClosed } = faultCurves(topology, x);
    return { 'Pinholes left': pinholesLeft, 'Pores closed': poresClosed };
  };
  const kept = (topology: Topology): Record<string, Float64Array> =>
    topology.kind === 'range' ? { β̄: betaBar(topology, x) } : {};
  const trade: Choice = ['Pinholes and pores', chart('Count', 'counts', faults, [1, 0])];
  const measure: Choice = ['Loop ratio β̄', chart('Loop ratio β̄', 'line', kept)];
  return ranges.some((range) => range.trade) ? [trade, ...plain, measure] : [...plain, trade, measure];
}

function numbersIn(column: Column | undefined): Float64Array | undefined {
  return column?.values instanceof Float64Array ? column.values : undefined;
}

function quantityOf({ name, unit }: Quantity): Quantity {
  return { name: /^[a-z]{2,}([ ,]|$)/.test(name) ? name[0].toUpperCase() + name.slice(1) : name, unit };
}

/** A chart for each unit among a table's columns, since unlike units cannot share an axis. */
function tableCharts(sources: readonly CurveSource[], title: string): Choice[] {
  const model = sources.flatMap(({ tables }) => tables.get(title) ?? [])[0];
  const [first, ...others] = model.columns;
  const { plot } = model;
  if (!plot || !numbersIn(first)) return [];
  const numeric = others.filter(numbersIn);
  const units = [...new Set(numeric.map(({ unit }) => unit))];
  return units.map((unit) => {
    const names = numeric.filter((column) => column.unit === unit).map(({ name }) => name);
    const y = quantityOf({ name: names.join(', '), unit });
    const curves = ({ tables }: CurveSource) => {
      const columns = tables.get(title)?.columns ?? [];
      return names.flatMap((name) => {
        const [x, values] = [columns[0], columns.find((column) => column.name === name)].map(numbersIn);
        return x && values ? [{ name, x, y: values }] : [];
      });
    };
    // Bars would hide one another.
    const style = plot === 'histogram' && sources.length > 1 ? 'line' : plot;
    const levels = first.name === 'c' ? {} : undefined;
    const make = (): Chart => ({
      kind: 'chart',
      x: quantityOf(first),
      y,
      style,
      series: seriesOf(sources, curves),
      levels,
      mark: sources.every(({ tables }) => tables.get(title)?.mark?.at === model.mark?.at) ? model.mark : undefined,
    });
    return [units.length > 1 ? y.name : title, make];
  });
}

function areaChart(sources: readonly CurveSource[]): Choice[] {
  const curves = ({ slices }: CurveSource) =>
    slices ? [{ name: 'Area', x: slices.areas.map((_, layer) => cutHeight(slices, layer)), y: slices.areas }] : [];
  const axes = { x: { name: 'Height z', unit: 'mm' }, y: { name: 'Solid area', unit: 'mm²' } };
  const make = (): Chart => ({ kind: 'chart', ...axes, style: 'line', series: seriesOf(sources, curves) });
  return sources.some(({ slices }) => slices) ? [['Area by layer', make]] : [];
}

export function curvesOf(sources: readonly CurveSource[]): Choices {
  const titles = new Set(sources.flatMap(({ tables }) => [...tables.keys()]));
  // A mark that all the branches share is the question that they are compared on.
  const marked = [...titles]
    .flatMap((title) => (sources.length > 1 ? tableCharts(sources, title) : []))
    .filter(([, make]) => make().mark);
  return new Map([
    ...marked,
    ...levelCharts(sources),
    ...[...titles].flatMap((title) => tableCharts(sources, title)),
    ...areaChart(sources),
  ]);
}

/** A table's charts, if it has any, and its values. */
export function tableChoices(table: Table): Choices {
  return new Map([...curvesOf([{ label: '', tables: new Map([['Plot', table]]) }]), ['Values', () => table]]);
}
