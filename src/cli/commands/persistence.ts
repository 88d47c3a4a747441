import { basename } from 'node:path';
import type { Construction } from '../../kernels/values.ts';
import * as nodes from '../../nodes/all.ts';
import { factText } from '../../nodes/fact-text.ts';
import { ASSUMED_VOXEL } from '../../nodes/source/voxel-size.ts';
import { GraphBuilder } from '../../runtime/builder.ts';
import { type CommonOptions, withHost } from '../options.ts';
import { report } from '../report.ts';
import { checkOutcomes, checkOutputPath, runWithBars, writeFiles } from '../run-graph.ts';
import { applySettings } from '../settings.ts';

export async function persistence(
  paths: string[],
  options: CommonOptions & { construction: Construction; out: string; set?: string[] },
): Promise<void> {
  await withHost(options, async (host) => {
    const graph = new GraphBuilder();
    const { data } = graph.add(nodes.load, { params: { file: await host.files.addAll(paths), as: 'volume' } });
    const { diagram } = graph.add(nodes.persistence, {
      inputs: { grid: data },
      params: { construction: options.construction },
    });
    graph.add(nodes.exportFile, { inputs: { data: diagram }, params: { file: basename(options.out) } });

    await checkOutputPath(host, options.out);
    const outcomes = checkOutcomes(
      await runWithBars(host, await applySettings(graph.build(), options.set ?? [], host)),
    );
    const files = await writeFiles(host, new Map([['export', options.out]]));
    const { pairs } = outcomes[1].facts;
    // Births and deaths are values of the field, whatever the size of a voxel.
    const told = outcomes.map((node) => ({
      ...node,
      warnings: node.warnings.filter((text) => text !== ASSUMED_VOXEL),
    }));
    report({ nodes: told, files, figures: { pairs }, rows: [['Pairs', factText(pairs)]] }, options);
  });
}
