// The small file beside a shard's table that says which sweep, and which part of it, the table holds.

import * as z from 'zod/mini';
import { InputError } from '../../../kernels/support/errors.ts';
import type { Graph } from '../../../runtime/graph/graph.ts';
import { flatten } from '../../../runtime/graph/groups/flatten.ts';
import { hashText } from '../../../runtime/hash.ts';
import type { Registry } from '../../../runtime/node.ts';
import { readBytes } from '../../files/local-files.ts';
import { MOST_SETTINGS } from './sweep-plan.ts';

const SUFFIX = '.shard.json';

const count = z.int().check(z.minimum(1));
const schema = z.object({
  format: z.literal('porosheet-shard'),
  version: z.literal(1),
  /** The same for all shards of one sweep. */
  sweep: z.string(),
  /** Of the whole sweep. */
  settings: z.int().check(z.minimum(1), z.maximum(MOST_SETTINGS)),
  shard: z.object({ index: count, count }),
  /** The SHA-256 of the table. */
  table: z.string(),
});

export type ShardRecord = z.infer<typeof schema>;

export const recordPathOf = (table: string): string => table + SUFFIX;

export const isRecordPath = (path: string): boolean => path.endsWith(SUFFIX);

/** A name for all that decides a sweep's rows: the graph, its data, the nodes' versions and the varied values. */
export function sweepName(graph: Graph, registry: Registry, varied: unknown): string {
  const { nodes, links } = flatten(graph);
  const steps = nodes.map(({ id, type, params, bypass }) => [id, type, registry.get(type)?.version, params, bypass]);
  return hashText(JSON.stringify([steps, links, varied]));
}

export function recordText(record: Omit<ShardRecord, 'format' | 'version'>): string {
  return `${JSON.stringify({ format: 'porosheet-shard', version: 1, ...record } satisfies ShardRecord, null, 2)}\n`;
}

export async function readRecord(table: string): Promise<ShardRecord> {
  const path = recordPathOf(table);
  try {
    return z.parse(schema, JSON.parse(new TextDecoder().decode(await readBytes(path))));
  } catch {
    throw new InputError(
      `${table} is not known to be a shard: ${path}, which sweep --shard writes beside it, is missing or unreadable. Leave the table out, or run its shard again.`,
    );
  }
}
