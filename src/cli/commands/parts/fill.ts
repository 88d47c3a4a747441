import { isSurface, type LatticeType } from '../../../kernels/lattices/cell.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { listed } from '../../../kernels/support/text.ts';
import * as nodes from '../../../nodes/all.ts';
import { GraphBuilder } from '../../../runtime/graph/builder.ts';
import { withParams } from '../../../runtime/graph/graph.ts';
import type { Host } from '../../running/host.ts';
import type { CommonOptions } from '../../running/options.ts';
import { checkOutcomes } from '../../running/outcomes.ts';
import { checkAskedFiles } from '../../running/outputs.ts';
import { report } from '../../running/report.ts';
import { runWithBars } from '../../running/run-graph.ts';
import { applySettings } from '../../running/settings.ts';
import { addExports, type OutputSettings, writeOutputs } from './part-outputs.ts';
import { fillRows } from './part-rows.ts';

interface FillOptions extends CommonOptions, OutputSettings {
  readonly lattice?: string;
  readonly network?: boolean;
  readonly cell?: string;
  readonly porosity?: number;
  readonly thickness?: number;
  readonly skin?: number;
  readonly openEnds?: boolean;
  readonly unit?: string;
  readonly size?: number;
}

const SIDES = { box: ['X', 'Y', 'Z'], cylinder: ['DIAMETER', 'HEIGHT'], sphere: ['DIAMETER'] };

/** Null unless they are all positive numbers. */
function lengthsIn(text: string): number[] | null {
  const lengths = text.split(/[,x×]/).map(Number);
  return lengths.every((length) => length > 0 && length < Infinity) ? lengths : null;
}

/** Fill's parameters for a simple shape; null for a file. */
function simpleShapeIn(text: string) {
  const [, name, sides = ''] = /^(box|cylinder|sphere)(?::(.*))?$/is.exec(text) ?? [];
  if (name === undefined) return null;
  const shape = name.toLowerCase() as keyof typeof SIDES;
  const lengths = lengthsIn(sides);
  if (lengths?.length !== SIDES[shape].length)
    throw new InputError(
      `"${text}" is not a shape. Write ${shape}:${SIDES[shape].join(',')}, with positive lengths in mm.`,
    );
  return { shape, width: lengths[0], depth: lengths.at(-2), height: lengths.at(-1) };
}

function latticeIn({ lattice = 'G', cell = '2', network }: FillOptions) {
  const names = Object.entries(nodes.lattice.params.type.options) as [LatticeType, string][];
  const type = names.find((words) => words.some((word) => word.toLowerCase() === lattice.toLowerCase()))?.[0];
  if (!type)
    throw new InputError(
      `There is no lattice "${lattice}". Choose ${listed(
        names.map(([name]) => name),
        'or',
      )}.`,
    );
  if (network && !isSurface(type))
    throw new InputError(`${type} is made of struts, so it has no network form. Leave out --network.`);
  const lengths = lengthsIn(cell);
  if (!lengths || lengths.length === 2 || lengths.length > 3)
    throw new InputError(`--cell must be a length in mm or three as X,Y,Z, not "${cell}".`);
  return {
    type,
    form: network ? 'network' : 'sheet',
    cell: lengths[0],
    cellY: lengths.at(1),
    cellZ: lengths.at(2),
  } as const;
}

export async function fill(host: Host, shape: string, options: FillOptions): Promise<void> {
  const { porosity, thickness, skin, openEnds, layer, unit = 'mm', size = null, set = [] } = options;
  const simple = simpleShapeIn(shape);
  if (simple && (options.unit !== undefined || size !== null))
    throw new InputError('--unit and --size are for a mesh. Give a simple shape its lengths in mm.');
  if (openEnds && !skin)
    throw new InputError('--open-ends leaves the ends of a skin open, but there is none. Add --skin.');
  const builder = new GraphBuilder();
  const { lattice } = builder.add(nodes.lattice, { params: latticeIn(options) });
  const file = simple ? [] : await host.files.addAll([shape]);
  const params = { ...(simple ?? { shape: 'linked' as const }), porosity, thickness, skin, openEnds };
  const inputs = { lattice, ...(!simple && { shape: builder.add(nodes.load).data }) };
  const { solid, range } = builder.add(nodes.fill, { inputs, params });
  const { slices } = builder.add(nodes.slice, { inputs: { solid }, params: { layer } });
  addExports(builder, options, () => builder.add(nodes.mesh, { inputs: { solid } }).mesh, {
    slices,
    range,
    spline: undefined,
    grid: undefined,
  });
  await checkAskedFiles(host, options);

  const graph = await applySettings(
    withParams(builder.build(`A filled ${simple?.shape ?? file[0].name}`), 'load', { file, unit, size }),
    set,
    host,
  );
  const outcomes = checkOutcomes(await runWithBars(host, graph));
  const { facts, figures, files } = await writeOutputs(host, graph, options);
  const { narrowestPore, crumbs, shapeVolume, isWhole } = facts;
  report(
    {
      nodes: outcomes,
      files,
      figures: { ...figures, finerSizes: null, held: null, narrowestPore, crumbs, shapeVolume, isWhole },
      rows: fillRows(facts),
    },
    options,
  );
}
