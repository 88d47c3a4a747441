import { basename } from 'node:path';
import { HEXAHEDRAL } from '../../formats/write.ts';
import { PROPERTIES, type Property } from '../../kernels/physics/study.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { extensionOf, listed } from '../../kernels/support/text.ts';
import { exportFile } from '../../nodes/output/export.ts';
import { conductivity, diffusivity } from '../../nodes/physics/conduction.ts';
import { hexMesh } from '../../nodes/physics/hex-mesh.ts';
import { permeability } from '../../nodes/physics/permeability.ts';
import { stiffness } from '../../nodes/physics/stiffness.ts';
import { load } from '../../nodes/source/load.ts';
import { ASSUMED_VOXEL } from '../../nodes/source/voxel-size.ts';
import { GraphBuilder } from '../../runtime/builder.ts';
import { type Graph, withParams } from '../../runtime/graph.ts';
import { saveGraph } from '../documents.ts';
import { type CommonOptions, withHost } from '../options.ts';
import { checkOutputs, type OutputSettings } from '../part-outputs.ts';
import { propertyFigures, propertyRows } from '../property-results.ts';
import { report } from '../report.ts';
import { checkOutcomes, failuresOf, runWithBars, writeFiles } from '../run-graph.ts';
import { applySettings } from '../settings.ts';

interface PropertiesOptions extends CommonOptions, OutputSettings {
  readonly of?: string;
  readonly periodic?: boolean;
  readonly phase?: number;
  readonly threshold?: number;
  readonly axis?: 'x' | 'y' | 'z';
  readonly material?: string;
  readonly young?: number;
  readonly poisson?: number;
  readonly voxel?: number;
  readonly unit?: string;
  readonly statedVoxel?: boolean;
}

function propertiesIn(text: string | undefined): readonly Property[] {
  const names = text?.split(',').map((name) => name.trim().toLowerCase()) ?? PROPERTIES;
  const unknown = names.find((name) => ![...PROPERTIES, 'tortuosity', 'none'].includes(name));
  if (unknown !== undefined)
    throw new InputError(`--of has no property "${unknown}". Choose among ${listed(PROPERTIES, 'and')}, or none.`);
  return PROPERTIES.filter((property) =>
    names.some((name) => (name === 'tortuosity' ? 'diffusivity' : name) === property),
  );
}

function graphOf(wanted: readonly Property[], options: PropertiesOptions): Graph {
  const { periodic, phase, threshold, axis, young, poisson, material = 'unit', out = [] } = options;
  const builder = new GraphBuilder();
  const inputs = { field: builder.add(load, { params: { as: 'volume' } }).data };
  const params = { boundary: periodic ? 'periodic' : 'finite', phase, threshold, axis } as const;
  const elastic = { ...params, young, poisson };
  if (wanted.includes('stiffness')) {
    builder.add(stiffness, { inputs, params: { ...elastic, platens: 'none', pictures: false } });
    if (!periodic)
      builder.add(stiffness, {
        id: 'platens',
        title: 'Between platens',
        inputs,
        params: { ...elastic, pictures: false },
      });
  }
  if (wanted.includes('conductivity')) builder.add(conductivity, { inputs, params });
  if (wanted.includes('diffusivity')) builder.add(diffusivity, { inputs, params });
  if (wanted.includes('permeability')) builder.add(permeability, { inputs, params: { ...params, pictures: false } });
  if (out.length > 0) {
    const { mesh } = builder.add(hexMesh, { inputs, params: elastic });
    for (const path of out) builder.add(exportFile, { inputs: { data: mesh }, params: { file: basename(path) } });
  }
  return ['stiffness', 'platens', 'hex-mesh'].reduce(
    (graph, id) => withParams(graph, id, { material }),
    builder.build(),
  );
}

export async function properties(paths: string[], options: PropertiesOptions): Promise<void> {
  const { out = [], set = [], voxel = null, unit = 'mm', statedVoxel = false } = options;
  const wanted = propertiesIn(options.of);
  const other = out.find((path) => !HEXAHEDRAL.includes(extensionOf(path)));
  if (other !== undefined)
    throw new InputError(
      `--out writes the mesh of hexahedra, which ${other} cannot hold. End the name with ${listed(HEXAHEDRAL, 'or')}.`,
    );
  if (wanted.length + out.length === 0)
    throw new InputError('With --of none there is nothing to do. Add --out with an .inp or .vtu file.');
  await withHost(options, async (host) => {
    const loading = { file: await host.files.addAll(paths), voxel, unit, statedVoxel };
    await checkOutputs(host, options);
    const graph = await applySettings(
      { ...withParams(graphOf(wanted, options), 'load', loading), title: basename(paths[0]) },
      set,
      host,
    );
    const outcomes = await runWithBars(host, graph);
    // One property may be too large to solve, and the others are then printed before the fault.
    const solved = outcomes.filter(({ facts }) => 'converged' in facts);
    if (solved.length === 0) checkOutcomes(outcomes);
    const exports = failuresOf(outcomes) ? [] : graph.nodes.filter(({ type }) => type === 'export');
    const files = await writeFiles(host, new Map(exports.map(({ id }, i) => [id, out[i]])));
    if (options.saveGraph !== undefined) await saveGraph(options.saveGraph, graph, host);
    // Of the properties, only permeability depends on the size of a voxel.
    const hasLengths = wanted.includes('permeability') || out.length > 0;
    const told = outcomes.map((node) => ({
      ...node,
      warnings: node.warnings.filter((text) => hasLengths || text !== ASSUMED_VOXEL),
    }));
    const figures = await propertyFigures(host.executor, solved);
    report({ nodes: told, files, figures, rows: propertyRows(figures, solved) }, options);
    checkOutcomes(outcomes);
  });
}
