import { csvOf } from '../../../formats/writers/csv.ts';
import { InputError, messageOf } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import { filesOf } from '../../../runtime/documents/files.ts';
import type { Graph } from '../../../runtime/graph/graph.ts';
import { flatten } from '../../../runtime/graph/groups/flatten.ts';
import { nodeAt } from '../../../runtime/graph/groups/inside.ts';
import { hashText } from '../../../runtime/hash.ts';
import { destinationOf } from '../../files/destination.ts';
import { locateData, locateFile, type Opened, openGraph } from '../../files/documents.ts';
import { writeWhole } from '../../files/file-sink.ts';
import type { Host } from '../../running/host.ts';
import type { CommonOptions } from '../../running/options.ts';
import { failuresOf, outcomesOf } from '../../running/outcomes.ts';
import { checkOutputPath, protectData } from '../../running/outputs.ts';
import { applySetting, applySettings } from '../../running/settings.ts';
import { print, printJson, warn } from '../../terminal/print.ts';
import { withBars } from '../../terminal/progress-bars.ts';
import { recordPathOf, recordText, sweepName } from './shard-record.ts';
import { type Combination, combinationsOf, settingsIn, type Shard, type Varied, variedIn } from './sweep-plan.ts';
import { type Row, sweepTable } from './sweep-table.ts';

interface SweepOptions extends CommonOptions {
  readonly vary?: string[];
  readonly set?: string[];
  readonly shard?: Shard;
  readonly out: string;
}

async function runCombination(host: Host, opened: Opened, combination: Combination): Promise<Row> {
  try {
    let { graph } = opened;
    for (const setting of combination.settings) graph = await applySetting(graph, setting, host);
    graph = flatten(graph);
    await locateData({ ...opened, graph }, host);
    host.executor.setGraph(graph);
    await host.executor.run();
    const nodes = outcomesOf(host.executor, graph);
    return { ...combination, nodes, error: failuresOf(nodes) };
  } catch (error) {
    return { ...combination, nodes: [], error: messageOf(error) };
  }
}

/** Each varied parameter with its values. All varied files are read here, since those of other shards are inputs too. */
async function readVaried(host: Host, graph: Graph, varied: readonly Varied[]): Promise<unknown[]> {
  const all = [];
  for (const settings of varied) {
    const [{ node, name, declared }] = settings;
    const values = [];
    for (const setting of settings) {
      // A value that cannot be used becomes a row with its error.
      const changed = await applySetting(graph, setting, host).catch(() => undefined);
      if (changed && declared.kind === 'files') protectData(host, changed);
      values.push([setting.text, changed && nodeAt(changed, node)?.params[name]]);
    }
    all.push([node, name, values]);
  }
  return all;
}

/** How often each node was computed. */
function computations(graph: Graph, rows: readonly Row[]): Record<string, number> {
  const computed = rows.flatMap(({ nodes }) => nodes.filter(({ status }) => status === 'computed'));
  return Object.fromEntries(
    flatten(graph).nodes.map(({ id }) => [id, computed.filter((node) => node.id === id).length]),
  );
}

export async function sweep(host: Host, source: string, options: SweepOptions): Promise<void> {
  const opened = await openGraph(source, host);
  const graph = await applySettings(opened.graph, options.set ?? [], host);
  const varied = variedIn(graph, host.registry, options.vary ?? []);
  const combinations = combinationsOf(graph, varied, options.shard ?? { index: 1, count: 1 });
  // Data that is not found fails each setting in turn, unless the setting brings its own.
  for (const file of filesOf(graph, host.registry)) await locateFile(file, opened.folders, host.files).catch(() => {});
  for (const version of [opened.graph, graph]) protectData(host, version);
  const values = await readVaried(host, graph, varied);
  await checkOutputPath(host, options.out);
  const shard = (await destinationOf(options.out)).isStream ? undefined : options.shard;
  if (shard) await checkOutputPath(host, recordPathOf(options.out));

  const rows: Row[] = [];
  await withBars(async (barFor) => {
    for (const combination of combinations) {
      barFor(counted(combinations.length, 'setting'))(rows.length / combinations.length);
      rows.push(await runCombination(host, { ...opened, graph }, combination));
    }
  });
  rows.sort((a, b) => a.number - b.number);
  const table = csvOf(sweepTable(graph, host.registry, varied, rows));
  await writeWhole(options.out, table);
  if (shard) {
    const record = {
      sweep: sweepName(graph, host.registry, values),
      settings: settingsIn(varied),
      shard,
      table: hashText(table),
    };
    await writeWhole(recordPathOf(options.out), recordText(record));
  }

  const failed = rows.filter(({ error }) => error !== '');
  if (options.json)
    printJson({
      settings: rows.length,
      failed: failed.length,
      out: options.out,
      computed: computations(graph, rows),
    });
  else print(`Wrote ${options.out}: ${counted(rows.length, 'setting')}, ${failed.length} failed.`);
  if (failed.length === 0) return;
  const message = `Setting ${failed[0].number} failed: ${failed[0].error}`;
  // One shard's share may be all failures in a sound sweep, and should not fail its batch job.
  if (failed.length === rows.length && !options.shard) throw new InputError(`No setting ran. ${message}`);
  warn(message);
}
