import { basename } from 'node:path';
import type { Data } from '../../../formats/readers/reader.ts';
import type { Change } from '../../../kernels/holding/findings.ts';
import type { Verdict } from '../../../kernels/verdict/findings.ts';
import type { Host } from '../../running/host.ts';
import type { CommonOptions } from '../../running/options.ts';
import { checkOutcomes, outcomesOf } from '../../running/outcomes.ts';
import { checkAskedFiles } from '../../running/outputs.ts';
import { report } from '../../running/report.ts';
import { runWithBars } from '../../running/run-graph.ts';
import { applySettings } from '../../running/settings.ts';
import { writeOutputs } from './part-outputs.ts';
import { thickenRows } from './part-rows.ts';
import { resolved, resolvedForHolding } from './resolution.ts';
import { thickenGraph, type ThickenSettings } from './thicken-graph.ts';

interface ThickenOptions extends CommonOptions, ThickenSettings {
  readonly unit?: string;
  readonly size?: number;
  readonly statedVoxel?: boolean;
}

const SIZE_SETTING = /^((dudf|lspia|sample)\.size|dudf\.margin)=/;

export async function thicken(host: Host, paths: string[], options: ThickenOptions): Promise<void> {
  const { set = [], unit = 'mm', size = null, statedVoxel = false } = options;
  const load = { file: await host.files.addAll(paths), unit, size, statedVoxel };
  await checkAskedFiles(host, options);

  // The input is read first, since what it holds decides how the pipeline starts.
  const usual = await applySettings(
    thickenGraph(load, 'points', options),
    set.filter((setting) => setting.startsWith('load.')),
    host,
  );
  host.executor.setGraph(usual);
  checkOutcomes(outcomesOf(host.executor, usual));
  const [loaded] = checkOutcomes(await runWithBars(host, { ...usual, nodes: usual.nodes.slice(0, 1), links: [] }));
  const kind = host.executor.state('load').report?.kinds.data as Data['kind'];
  // With no target, a lattice keeps the beams that its file gives it.
  const hasTarget =
    (options.volume ?? options.thickness) !== undefined || set.some((setting) => setting.startsWith('optimize.'));
  const settings = hasTarget ? options : { ...options, thickness: loaded.facts.beam as number | undefined };
  const asked = {
    ...(await applySettings(thickenGraph(load, kind, settings), set, host)),
    title: basename(paths[0]),
  };
  const hasSizes =
    [options.grid, options.control, options.samples].some(Boolean) || set.some((setting) => SIZE_SETTING.test(setting));
  const { graph, sizes, outcomes } = hasSizes
    ? { graph: asked, sizes: null, outcomes: [] }
    : await resolvedForHolding(host, await resolved(host, asked));

  // A node that an earlier pass computed is not reported as found in the cache.
  const nodes = checkOutcomes(await runWithBars(host, graph)).map((node) => ({
    ...([loaded, ...outcomes].find(({ id, status }) => id === node.id && status === 'computed') ?? node),
    warnings: node.warnings,
  }));
  const { facts, figures, files } = await writeOutputs(host, graph, options);
  const { params } = graph.nodes[0];
  const scale = params.size === null ? `read as ${params.unit as string}; see --unit and --size` : 'scaled to size';
  const verdict = host.executor.state('cluster').report?.facts as unknown as Verdict;
  const held = (nodes.find(({ type }) => type === 'hold-topology')?.facts ?? null) as Change | null;
  const rows = thickenRows({ facts, verdict, input: loaded.facts, scale, sizes, held });
  report({ nodes, files, figures: { ...figures, finerSizes: sizes, held }, rows }, options);
}
