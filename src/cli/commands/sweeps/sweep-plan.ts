import { InputError } from '../../../kernels/support/errors.ts';
import { figure } from '../../../kernels/support/text.ts';
import { type Graph, nodeOf, upstreamOf } from '../../../runtime/graph/graph.ts';
import { flatten } from '../../../runtime/graph/groups/flatten.ts';
import { innermost } from '../../../runtime/graph/groups/inside.ts';
import { listsOf, rangeFromText } from '../../../runtime/graph/lists.ts';
import type { Registry } from '../../../runtime/node.ts';
import { valueLabel } from '../../../runtime/params.ts';
import { parseSetting, type Setting } from '../../running/settings.ts';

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
function valuesOf(list: string): string[] {
  const values = [''];
  let depth = 0;
  for (const char of list) {
    depth += Number(char === '(') - Number(char === ')');
    if (char === ',' && depth <= 0) values.push('');
    else values[values.length - 1] += char;
  }
  return values.map((value) => value.trim());
}

/** A parameter as its settings, one for each value. */
export type Varied = readonly Setting[];

const targetOf = (graph: Graph, { node, name }: Pick<Setting, 'node' | 'name'>): string =>
  innermost(graph, 'params', `${node}.${name}`);

/** The graph's own lists, and then those of --vary, which take the place of any on the same parameter. */
export function variedIn(graph: Graph, registry: Registry, assignments: readonly string[]): Varied[] {
  const given = assignments.map((assignment) => parseSetting(assignment, graph, registry));
  const targets = given.map((setting) => targetOf(graph, setting));
  const twice = given.find((_, i) => targets.indexOf(targets[i]) !== i);
  if (twice) throw new InputError(`${twice.node}.${twice.name} is varied twice. List all its values in one --vary.`);
  const lists = listsOf(graph, registry).filter((list) => !targets.includes(targetOf(graph, list)));
  if (given.length + lists.length === 0) {
    throw new InputError(
      'The graph has no list of values. Give one with --vary NODE.PARAM=A,B,C, or compare a parameter in the editor.',
    );
  }
  return [
    ...lists.map(({ node, name, declared, values }) =>
      values.map((value) => {
        const text = typeof value === 'object' ? value && valueLabel(declared, value) : String(value);
        return { node, name, declared, text: text ?? '', value };
      }),
    ),
    ...given.map((setting) =>
      (rangeFromText(setting.declared, setting.text)?.map(String) ?? valuesOf(setting.text)).map((text) => ({
        ...setting,
        text,
      })),
    ),
  ];
}

export const settingsIn = (varied: readonly Varied[]): number =>
  varied.reduce((product, { length }) => product * length, 1);

/**
 * One shard's combinations, in the order to run them. Upstream parameters change most slowly and a shard is a run of
 * neighbours, so shared work is done once and mostly by one shard.
 */
export function combinationsOf(graph: Graph, varied: readonly Varied[], shard: Shard): Combination[] {
  const total = settingsIn(varied);
  if (total > MOST_SETTINGS)
    throw new InputError(
      `${figure(total)} settings are more than the limit of ${figure(MOST_SETTINGS)}. Vary fewer values.`,
    );
  const depths = varied.map(([first]) => upstreamOf(flatten(graph), nodeOf(targetOf(graph, first))).size);
  const fastestFirst = [...varied.keys()].sort((a, b) => depths[b] - depths[a] || b - a);
  const [from, to] = [shard.index - 1, shard.index].map((index) => Math.floor((index * total) / shard.count));

  return Array.from({ length: to - from }, (_, offset) => {
    const picks = varied.map(() => 0);
    let rest = from + offset;
    for (const i of fastestFirst) [picks[i], rest] = [rest % varied[i].length, Math.floor(rest / varied[i].length)];
    const number = 1 + picks.reduce((place, pick, i) => place * varied[i].length + pick, 0);
    return { number, settings: varied.map((settings, i) => settings[picks[i]]) };
  });
}
