// Reading and writing single values without a graph, by the same code as Load and Export.

import { basename } from 'node:path';
import type { Data } from '../../formats/readers/reader.ts';
import type { Value } from '../../kernels/values.ts';
import { exportFile, load } from '../../nodes/all.ts';
import { Cache } from '../../runtime/executor/cache/cache.ts';
import { Executor } from '../../runtime/executor/executor.ts';
import { runInline } from '../../runtime/executor/job.ts';
import { GraphBuilder } from '../../runtime/graph/builder.ts';
import { defineNode, type NodeType, type ParamValuesOf, port, registryOf } from '../../runtime/node.ts';
import { openFileSink } from '../files/file-sink.ts';
import { LocalFiles } from '../files/local-files.ts';

type OptionsOf<Node extends { params: NodeType['params'] }> = Partial<Omit<ParamValuesOf<Node['params']>, 'file'>>;

function executorFor(graph: GraphBuilder, types: NodeType[], files = new LocalFiles()): Executor {
  const executor = new Executor(registryOf(types), { cache: new Cache(), runner: runInline, files: files.source });
  executor.setGraph(graph.build());
  return executor;
}

/** Reads a file, or a scan's folder, pattern or list of slices, in millimetres. The options are Load's parameters. */
export async function readDataFile(
  paths: string | readonly string[],
  options: OptionsOf<typeof load> = {},
): Promise<{ value: Data; warnings: readonly string[] }> {
  const [graph, files] = [new GraphBuilder(), new LocalFiles()];
  // A program's list keeps its order, unless that is only the alphabet's, in which s10 comes before s2.
  const list = [paths].flat();
  const isDeliberate = list.some((path, i) => i > 0 && path < list[i - 1]);
  const { data } = graph.add(load, { params: { ...options, file: await files.addAll(list, isDeliberate) } });
  const executor = executorFor(graph, [load], files);
  const value = (await executor.read(data.socket)) as Data;
  return { value, warnings: executor.state('load').report?.warnings ?? [] };
}

/** Writes a value in the format that the path's extension names. The options are Export's parameters. */
export async function writeDataFile(
  path: string,
  value: Value,
  options: OptionsOf<typeof exportFile> = {},
): Promise<{ warnings: readonly string[] }> {
  const given = defineNode({
    type: 'value',
    version: 1,
    title: 'Value',
    category: 'Source',
    help: '',
    inputs: {},
    outputs: { data: port([value.kind], '') },
    params: {},
    run: () => ({ data: value }),
  });
  const graph = new GraphBuilder();
  graph.add(exportFile, { inputs: graph.add(given), params: { ...options, file: basename(path) } });
  const executor = executorFor(graph, [given, exportFile]);
  await executor.write('export', () => openFileSink(path));
  return { warnings: executor.state('export').report?.warnings ?? [] };
}
