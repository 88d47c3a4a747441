import type { Data } from '../../formats/readers/reader.ts';
import { boundsOf } from '../../kernels/geometry/lattice.ts';
import { strutCount } from '../../kernels/geometry/parts.ts';
import { load } from '../../nodes/all.ts';
import { ASSUMED_VOXEL } from '../../nodes/source/voxel-size.ts';
import { GraphBuilder } from '../../runtime/graph/builder.ts';
import type { Host } from '../running/host.ts';
import type { CommonOptions } from '../running/options.ts';
import { checkOutcomes, warningsOf, withoutWarning } from '../running/outcomes.ts';
import { runWithBars } from '../running/run-graph.ts';
import { applySettings } from '../running/settings.ts';
import { printJson, warn } from '../terminal/print.ts';

function describe(data: Data): object {
  // As an array's shape is given, slowest axis first.
  if (data.kind === 'grid' || data.kind === 'spline') return { shape: data.shape.toReversed() };
  const { min, max } = boundsOf(data.positions);
  const triangles = data.kind === 'mesh' ? data.triangles.length / 3 : 0;
  const struts = (data.kind === 'mesh' && strutCount(data)) || undefined;
  return { points: data.positions.length / 3, triangles, struts, bounds: [min, max] };
}

export async function info(host: Host, paths: string[], options: CommonOptions & { set?: string[] }): Promise<void> {
  const builder = new GraphBuilder();
  const { data } = builder.add(load, { params: { file: await host.files.addAll(paths) } });
  const graph = await applySettings(builder.build(), options.set ?? [], host);
  const outcomes = checkOutcomes(await runWithBars(host, graph));
  // No length of a volume is printed here, so none is assumed.
  const warnings = warningsOf(withoutWarning(outcomes, ASSUMED_VOXEL));
  const value = (await host.executor.read(data.socket)) as Data;
  printJson({ kind: value.kind, ...describe(value), statedVoxel: outcomes[0].facts.statedVoxel, warnings });
  for (const warning of warnings) warn(warning);
}
