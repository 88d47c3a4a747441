// Joins the tables of a sweep's shards, if they hold each of its settings exactly once.

import { InputError } from '../../../kernels/support/errors.ts';
import { counted, listed } from '../../../kernels/support/text.ts';
import { hashBytes } from '../../../runtime/hash.ts';
import { readBytes } from '../../files/local-files.ts';
import { readRecord, type ShardRecord } from './shard-record.ts';

const MOST_LISTED = 8;

export interface ShardTable extends ShardRecord {
  readonly path: string;
  readonly header: string;
  readonly rows: readonly string[];
}

function some(items: readonly (string | number)[]): string {
  const more = items.length > MOST_LISTED ? [`${items.length - MOST_LISTED} more`] : [];
  return listed([...items.slice(0, MOST_LISTED).map(String), ...more], 'and');
}

const named = (noun: string, numbers: readonly number[]): string =>
  `${noun}${numbers.length > 1 ? 's' : ''} ${some(numbers)}`;

const absentOf = (count: number, present: { has(number: number): boolean }): number[] =>
  Array.from({ length: count }, (_, i) => i + 1).filter((number) => !present.has(number));

/** A line break within quotes belongs to its cell. */
function rowsIn(csv: string): string[] {
  const rows: string[] = [];
  for (let [start, at, isQuoted] = [0, 0, false]; at < csv.length; at++) {
    if (csv[at] === '"') isQuoted = !isQuoted;
    else if (csv[at] === '\n' && !isQuoted) rows.push(csv.slice(start, (start = at + 1)));
  }
  return rows;
}

export async function readShard(path: string): Promise<ShardTable> {
  const bytes = await readBytes(path);
  const record = await readRecord(path);
  if ((await hashBytes(bytes)) !== record.table) {
    throw new InputError(
      `${path} has changed since shard ${record.shard.index}/${record.shard.count} wrote it. Run that shard again.`,
    );
  }
  const [header, ...rows] = rowsIn(new TextDecoder().decode(bytes));
  return { ...record, path, header, rows };
}

function checkOneSweep(shards: readonly ShardTable[]): void {
  const sweeps = new Map<string, string[]>();
  for (const { sweep, header, path } of shards)
    sweeps.set(sweep + header, [...(sweeps.get(sweep + header) ?? []), path]);
  if (sweeps.size === 1) return;
  throw new InputError(
    `These tables are from ${sweeps.size} sweeps that differ in their graph, data or values: ${[...sweeps.values()].map(some).join('; ')}. Leave out the stale ones, or run their shards again.`,
  );
}

function gapError(missing: readonly number[], shards: readonly ShardTable[]): InputError {
  const [{ settings, shard }] = shards;
  const parts = absentOf(Math.min(shard.count, settings), new Set(shards.map((other) => other.shard.index)));
  const isOneSplit = shards.every((other) => other.shard.count === shard.count) && shard.count <= settings;
  const remedy = isOneSplit ? `Run ${named('shard', parts)} of ${shard.count}` : 'Run the shards that are missing';
  return new InputError(
    `Of ${counted(settings, 'setting')}, no table has ${named('setting', missing)}. ${remedy}, and merge again.`,
  );
}

/** The table that the sweep would have written in one piece. */
export function mergeShards(shards: readonly ShardTable[]): string {
  checkOneSweep(shards);
  const nameOf = ({ path, shard }: ShardTable) => `${path} (shard ${shard.index}/${shard.count})`;
  const found = new Map<number, { row: string; from: ShardTable }>();
  for (const from of shards) {
    for (const row of from.rows) {
      const setting = Number.parseInt(row);
      const earlier = found.get(setting)?.from;
      if (earlier)
        throw new InputError(
          `Setting ${setting} is in both ${nameOf(earlier)} and ${nameOf(from)}. Leave out the stale one.`,
        );
      found.set(setting, { row, from });
    }
  }
  const [{ header, settings }] = shards;
  const missing = absentOf(settings, found);
  if (missing.length > 0) throw gapError(missing, shards);
  return header + Array.from({ length: settings }, (_, i) => found.get(i + 1)?.row).join('');
}
