import { InputError } from '../kernels/errors.ts';
import { figure } from '../kernels/text.ts';
import { type Graph, upstreamOf } from '../runtime/graph.ts';
import type { Setting } from './settings.ts';

export const MOST_SETTINGS = 1_000_000;

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Combination {
  /** Its place in the whole product, from 1, with the last parameter varying fastest. */
  readonly number: number;
  readonly settings: readonly Setting[];
}

/** Commas inside brackets belong to a formula. */
export function valuesOf(list: string): string[] {
  const values = [''];
  let depth = 0;
  for (const char of list) {
    depth += Number(char === '(') - Number(char === ')');
    if (char === ',' && depth <= 0) values.push('');
    else values[values.length - 1] += char;
  }
  return values.map((value) => value.trim());
}

export const settingsIn = (varied: readonly Setting[]): number =>
  varied.reduce((product, { text }) => product * valuesOf(text).length, 1);

/**
 * One shard's combinations, in the order to run them. Upstream parameters change most slowly and a shard is a run of
 * neighbours, so shared work is done once and mostly by one shard.
 */
export function combinationsOf(graph: Graph, varied: readonly Setting[], shard: Shard): Combination[] {
  const twice = varied.find((a, i) => varied.findIndex((b) => a.node === b.node && a.name === b.name) !== i);
  if (twice) throw new InputError(`${twice.node}.${twice.name} is varied twice. List all its values in one --vary.`);
  const lists = varied.map(({ text }) => valuesOf(text));
  const total = settingsIn(varied);
  if (total > MOST_SETTINGS)
    throw new InputError(
      `${figure(total)} settings are more than the limit of ${figure(MOST_SETTINGS)}. Vary fewer values.`,
    );
  const depths = varied.map(({ node }) => upstreamOf(graph, node).size);
  const fastestFirst = [...varied.keys()].sort((a, b) => depths[b] - depths[a] || b - a);
  const [from, to] = [shard.index - 1, shard.index].map((index) => Math.floor((index * total) / shard.count));

  return Array.from({ length: to - from }, (_, offset) => {
    const picks = varied.map(() => 0);
    let rest = from + offset;
    for (const i of fastestFirst) [picks[i], rest] = [rest % lists[i].length, Math.floor(rest / lists[i].length)];
    const number = 1 + picks.reduce((place, pick, i) => place * lists[i].length + pick, 0);
    return { number, settings: varied.map((setting, i) => ({ ...setting, text: lists[i][picks[i]] })) };
  });
}
