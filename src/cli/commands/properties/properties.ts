import { basename } from 'node:path';
import { extensionsWith } from '../../../formats/write.ts';
import { PROPERTIES, type Property } from '../../../kernels/physics/study.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { extensionOf, listed } from '../../../kernels/support/text.ts';
import { conductivity, diffusivity, exportFile, hexMesh, load, permeability, stiffness } from '../../../nodes/all.ts';
import { ASSUMED_VOXEL } from '../../../nodes/source/voxel-size.ts';
import { GraphBuilder } from '../../../runtime/graph/builder.ts';
import { type Graph, withParams } from '../../../runtime/graph/graph.ts';
import type { Host } from '../../running/host.ts';
import type { CommonOptions } from '../../running/options.ts';
import { checkOutcomes, failuresOf, withoutWarning } from '../../running/outcomes.ts';
import { type AskedFiles, checkAskedFiles, writeAskedFiles } from '../../running/outputs.ts';
import { report } from '../../running/report.ts';
import { runWithBars } from '../../running/run-graph.ts';
import { applySettings } from '../../running/settings.ts';
import { propertyFigures, propertyRows } from './property-results.ts';

interface PropertiesOptions extends CommonOptions, AskedFiles {
  readonly set?: readonly string[];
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

const HEXAHEDRAL = extensionsWith('hexahedral');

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

export async function properties(host: Host, paths: string[], options: PropertiesOptions): Promise<void> {
  const { out = [], set = [], voxel = null, unit = 'mm', statedVoxel = false } = options;
  const wanted = propertiesIn(options.of);
  const other = out.find((path) => !HEXAHEDRAL.includes(extensionOf(path)));
  if (other !== undefined)
    throw new InputError(
      `--out writes the mesh of hexahedra, which ${other} cannot hold. End the name with ${listed(HEXAHEDRAL, 'or')}.`,
    );
  if (wanted.length + out.length === 0)
    throw new InputError(`With --of none there is nothing to do. Add --out with an ${listed(HEXAHEDRAL, 'or')} file.`);
  const loading = { file: await host.files.addAll(paths), voxel, unit, statedVoxel };
  await checkAskedFiles(host, options);
  const graph = await applySettings(
    { ...withParams(graphOf(wanted, options), 'load', loading), title: basename(paths[0]) },
    set,
    host,
  );
  const outcomes = await runWithBars(host, graph);
  // One property may be too large to solve, and the others are then printed before the fault.
  const solved = outcomes.filter(({ facts }) => 'converged' in facts);
  if (solved.length === 0) checkOutcomes(outcomes);
  const files = await writeAskedFiles(host, graph, failuresOf(outcomes) ? { ...options, out: [] } : options);
  // Of the properties, only permeability depends on the size of a voxel.
  const hasLengths = wanted.includes('permeability') || out.length > 0;
  const told = hasLengths ? outcomes : withoutWarning(outcomes, ASSUMED_VOXEL);
  const figures = await propertyFigures(host.executor, solved);
  report({ nodes: told, files, figures, rows: propertyRows(figures, solved) }, options);
  checkOutcomes(outcomes);
}
