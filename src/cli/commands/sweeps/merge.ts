import { InputError } from '../../../kernels/support/errors.ts';
import { counted } from '../../../kernels/support/text.ts';
import { writeWhole } from '../../files/file-sink.ts';
import { checkOutput } from '../../files/output-guard.ts';
import type { CommonOptions } from '../../running/options.ts';
import { print, printJson } from '../../terminal/print.ts';
import { mergeShards, readShard } from './shard-merge.ts';
import { isRecordPath, recordPathOf } from './shard-record.ts';

export async function merge(paths: string[], { out, json }: CommonOptions & { out: string }): Promise<void> {
  // A pattern such as sweep-* takes in the records as well.
  const tables = paths.filter((path) => !isRecordPath(path));
  if (tables.length === 0) throw new InputError('Name the tables of the shards, not the records beside them.');
  await checkOutput(out, { paths: [...tables, ...tables.map(recordPathOf)], named: [] });
  const shards = [];
  for (const path of tables) shards.push(await readShard(path));
  await writeWhole(out, mergeShards(shards));
  const [{ settings }] = shards;
  if (json) printJson({ settings, shards: shards.length, out });
  else print(`Wrote ${out}: ${counted(settings, 'setting')} from ${counted(shards.length, 'shard')}, each once.`);
}
