import type { Data } from '../../../formats/readers/reader.ts';
import { kindsFor } from '../../../formats/write.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import type { Surface } from '../../../kernels/values.ts';
import * as nodes from '../../../nodes/all.ts';
import { GraphBuilder, type Output } from '../../../runtime/graph/builder.ts';
import { type Graph, withParams } from '../../../runtime/graph/graph.ts';
import type { ParamValues } from '../../../runtime/params.ts';
import { addExports, type OutputSettings } from './part-outputs.ts';

export interface ThickenSettings extends OutputSettings {
  readonly volume?: number;
  readonly thickness?: number;
  readonly grid?: number;
  readonly control?: number;
  readonly samples?: number;
  readonly solid?: boolean;
  readonly holdTopology?: boolean;
}

/** Prepare Scan is there only when it has been given something to do. */
function surfaceOfScan(graph: GraphBuilder, scan: Output<'grid'>, { solid, set }: ThickenSettings): Output<'mesh'> {
  const isPrepared = set?.some((setting) => setting.startsWith(`${nodes.prepareScan.type}.`));
  const grid = isPrepared ? graph.add(nodes.prepareScan, { inputs: { grid: scan } }).grid : scan;
  return graph.add(nodes.isosurface, { inputs: { grid }, params: { closed: solid } }).mesh;
}

function splineFrom(
  graph: GraphBuilder,
  data: Output<Data['kind']>,
  kind: Data['kind'],
  settings: ThickenSettings,
): Output<'spline'> {
  const { grid, control, solid } = settings;
  if (kind === 'spline' && solid) {
    throw new InputError(
      'A spline is a finished field, so --solid cannot change it. Give the surface that it was made from.',
    );
  }
  if (kind === 'spline') return { ...data, kinds: [kind] };
  const surface: Output<Surface['kind']> =
    kind === 'grid' ? surfaceOfScan(graph, { ...data, kinds: [kind] }, settings) : { ...data, kinds: [kind] };
  const distances = graph.add(nodes.dudf, {
    inputs: { surface },
    params: { size: grid, distance: solid ? 'signed' : 'unsigned' },
  });
  return graph.add(nodes.lspia, { inputs: { grid: distances.grid }, params: { size: control } }).spline;
}

/** The standard graph for a kind of input, with an Export for each file in turn. A scan enters by its isosurface. */
export function thickenGraph(load: ParamValues, kind: Data['kind'], settings: ThickenSettings): Graph {
  const { volume, thickness, samples, layer } = settings;
  if (settings.holdTopology && settings.out?.some((path) => kindsFor(path).includes('spline'))) {
    throw new InputError(
      'A spline cannot hold the repairs of --hold-topology. Write the held field as .vti or .npy, or leave the flag out.',
    );
  }
  const graph = new GraphBuilder();
  const spline = splineFrom(graph, graph.add(nodes.load).data, kind, settings);
  const { grid } = graph.add(nodes.sample, { inputs: { spline }, params: { size: samples } });
  const { diagram } = graph.add(nodes.persistence, { inputs: { grid } });
  const { range } = graph.add(nodes.cluster, { inputs: { diagram } });
  const chosen = graph.add(nodes.optimize, { inputs: { range }, params: { volume, thickness } });
  // A scan's crumbs and cavities are not what it was made for. Only the editor shows the colours.
  const params = { keep: kind === 'grid' ? 'one-piece' : 'own', colour: settings.saveGraph !== undefined } as const;
  const held =
    settings.holdTopology && graph.add(nodes.holdTopology, { inputs: { field: grid, range, c: chosen.c }, params });
  const { c } = held || chosen;
  const inputs = { field: held ? held.grid : spline, c };
  const { slices } = graph.add(nodes.slice, { inputs, params: { layer, resolution: samples } });
  // From the grid that Persistence saw, so that the mesh has the reported topology.
  const solid = held ? held.grid : grid;
  addExports(graph, settings, () => graph.add(nodes.mesh, { inputs: { field: solid, c } }).mesh, {
    slices,
    spline,
    grid: solid,
    range,
  });
  return withParams(graph.build(), 'load', load);
}
