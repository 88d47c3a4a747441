import { basename } from 'node:path';
import type { Construction } from '../../kernels/values.ts';
import * as nodes from '../../nodes/all.ts';
import { ASSUMED_VOXEL } from '../../nodes/source/voxel-size.ts';
import { factText } from '../../runtime/fact-text.ts';
import { GraphBuilder } from '../../runtime/graph/builder.ts';
import type { Host } from '../running/host.ts';
import type { CommonOptions } from '../running/options.ts';
import { checkOutcomes, withoutWarning } from '../running/outcomes.ts';
import { checkOutputPath, writeFiles } from '../running/outputs.ts';
import { report } from '../running/report.ts';
import { runWithBars } from '../running/run-graph.ts';
import { applySettings } from '../running/settings.ts';

export async function persistence(
  host: Host,
  paths: string[],
  options: CommonOptions & { construction: Construction; out: string; set?: string[] },
): Promise<void> {
  const graph = new GraphBuilder();
  const { data } = graph.add(nodes.load, { params: { file: await host.files.addAll(paths), as: 'volume' } });
  const { diagram } = graph.add(nodes.persistence, {
    inputs: { grid: data },
    params: { construction: options.construction },
  });
  graph.add(nodes.exportFile, { inputs: { data: diagram }, params: { file: basename(options.out) } });

  await checkOutputPath(host, options.out);
  const outcomes = checkOutcomes(await runWithBars(host, await applySettings(graph.build(), options.set ?? [], host)));
  const files = await writeFiles(host, new Map([['export', options.out]]));
  const { pairs } = outcomes[1].facts;
  // Births and deaths are values of the field, whatever the size of a voxel.
  const told = withoutWarning(outcomes, ASSUMED_VOXEL);
  report({ nodes: told, files, figures: { pairs }, rows: [['Pairs', factText(pairs)]] }, options);
}
