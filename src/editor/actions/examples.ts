import * as z from 'zod/mini';
import { registry } from '../../nodes/registry.ts';
import { openDocument } from '../../runtime/documents/bundle.ts';
import { filesOf } from '../../runtime/documents/files.ts';
import type { Graph } from '../../runtime/graph/graph.ts';
import type { FileRef } from '../../runtime/params.ts';
import { fetchOwn, hasBundledName } from '../keeping/inputs.ts';

const index = z.array(z.object({ file: z.string(), title: z.string(), description: z.string() }));

export async function listExamples(): Promise<z.infer<typeof index>> {
  return z.parse(index, JSON.parse(new TextDecoder().decode(await fetchOwn('examples/index.json'))));
}

export async function exampleGraph(file: string): Promise<Graph> {
  return (await openDocument(await fetchOwn(`examples/${file}`), registry)).graph;
}

/** The examples that use a data file. None if they cannot be fetched. */
export async function examplesUsing(data: FileRef): Promise<Graph[]> {
  const all = async () => Promise.all((await listExamples()).map(({ file }) => exampleGraph(file)));
  const graphs = hasBundledName(data) ? await all().catch(() => []) : [];
  return graphs.filter((graph) => filesOf(graph, registry).some(({ hash }) => hash === data.hash));
}
