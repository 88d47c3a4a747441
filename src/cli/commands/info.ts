import { boundsOf } from '../../kernels/geometry/lattice.ts';
import { strutCount } from '../../kernels/triangles/parts.ts';
import type { Value } from '../../kernels/values.ts';
import { load } from '../../nodes/all.ts';
import { ASSUMED_VOXEL } from '../../nodes/source/voxel-size.ts';
import { GraphBuilder } from '../../runtime/builder.ts';
import { type CommonOptions, withHost } from '../options.ts';
import { checkOutcomes, runWithBars, warningsOf } from '../run-graph.ts';
import { applySettings } from '../settings.ts';
import { printJson, warn } from '../terminal.ts';

function describe(value: Value): object {
  // As an array's shape is given, slowest axis first.
  if ('shape' in value) return { shape: value.shape.toReversed() };
  if (!('positions' in value)) return {};
  const { min, max } = boundsOf(value.positions);
  const triangles = value.kind === 'mesh' ? value.triangles.length / 3 : 0;
  const struts = (value.kind === 'mesh' && strutCount(value)) || undefined;
  return { points: value.positions.length / 3, triangles, struts, bounds: [min, max] };
}

export async function info(paths: string[], options: CommonOptions & { set?: string[] }): Promise<void> {
  await withHost({ ...options, cache: false, threads: 1 }, async (host) => {
    const builder = new GraphBuilder();
    const { data } = builder.add(load, { params: { file: await host.files.addAll(paths) } });
    const graph = await applySettings(builder.build(), options.set ?? [], host);
    const outcomes = checkOutcomes(await runWithBars(host, graph));
    // No length of a volume is printed here, so none is assumed.
    const warnings = warningsOf(outcomes).filter((warning) => warning !== ASSUMED_VOXEL);
    const value = await host.executor.read(data.socket);
    printJson({ kind: value.kind, ...describe(value), statedVoxel: outcomes[0].facts.statedVoxel, warnings });
    for (const warning of warnings) warn(warning);
  });
}
