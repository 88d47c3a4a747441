import * as z from 'zod/mini';
import { InputError, messageOf } from '../../kernels/support/errors.ts';
import { type Drawing, type Graph, type Group, nodeOf, type Position, referencesOf } from '../graph/graph.ts';
import { checkGroups } from '../graph/groups/check.ts';
import { nodeAt } from '../graph/groups/inside.ts';
import { checkLinks } from '../graph/links.ts';
import { MOST_VALUES } from '../graph/lists.ts';
import type { Registry } from '../node.ts';
import type { ParamValue } from '../params.ts';
import { migrated, VERSION } from './migrations.ts';

const FORMAT = 'porosheet-graph';
const MOST_NODES = 500;

const id = z.string().check(z.regex(/^[\w-]{1,64}$/, 'an id has 1 to 64 letters, digits, "_" or "-"'));
const position = z._default(z.tuple([z.number(), z.number()]), [0, 0]);
const list = <T extends z.ZodMiniType>(item: T, most = MOST_NODES) =>
  z._default(z.array(item).check(z.maxLength(most, `there may be at most ${most}`)), []);

const envelope = z.object({ format: z.literal(FORMAT), version: z.int().check(z.minimum(1)) });

// Checked against the node's declaration when it is to run. Those of an unknown node are kept as they are.
const value = z.custom<ParamValue>();
const values = z
  .array(value)
  .check(z.minLength(1, 'a list needs a value'), z.maxLength(MOST_VALUES, `there may be at most ${MOST_VALUES}`));
const node = {
  id,
  type: z.string(),
  title: z.optional(z.string()),
  params: z._default(z.record(z.string(), value), {}),
  position,
  bypass: z.optional(z.boolean()),
};
const drawing = {
  links: list(z.object({ from: z.string(), to: z.string() }), 2 * MOST_NODES),
  notes: list(z.object({ id, text: z.string(), position })),
  frames: z.optional(z.array(z.object({ id, title: z._default(z.string(), ''), items: list(id) }))),
};
const named = <T extends z.ZodMiniType>(item: T) => z._default(z.record(id, item), {});
const group = z.object({
  id,
  title: z._default(z.string(), ''),
  help: z.optional(z.string()),
  inputs: named(z.array(z.string()).check(z.minLength(1, 'an input must feed something'))),
  outputs: named(z.string()),
  params: named(z.string()),
  nodes: list(
    z.object({
      ...node,
      vary: z.optional(z.custom<undefined>(() => false, 'a list belongs on the node that uses the group')),
    }),
  ),
  ...drawing,
});
const words = z.optional(z.string());

const schema = z.object({
  title: z._default(z.string(), ''),
  nodes: list(z.object({ ...node, vary: z.optional(z.record(z.string(), values)) })),
  ...drawing,
  groups: z.optional(z.array(group).check(z.maxLength(MOST_NODES, `there may be at most ${MOST_NODES}`))),
  comparisons: list(
    z.object({ id, title: z.string(), branches: list(z.object({ label: z.string(), node: z.string() })) }),
  ),
  pinned: list(z.string()),
  view: z.optional(
    z.object({
      tab: words,
      show: words,
      plot: words,
      node: words,
      look: z.optional(z.record(z.string(), z.array(z.number()))),
    }),
  ),
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(
      `The graph is not valid JSON (${messageOf(error)}). Mend it, or save it again from the editor.`,
    );
  }
}

function checkIds(graph: Graph): void {
  const { groups = [] } = graph;
  const drawn = [graph, ...groups].map(({ nodes, notes, frames = [] }) => [...nodes, ...notes, ...frames]);
  for (const items of [...drawn, graph.comparisons, groups]) {
    const twice = items.map((item) => item.id).find((name, index, ids) => ids.indexOf(name) !== index);
    if (twice) throw new InputError(`The graph uses the id "${twice}" twice. Give each its own.`);
  }
  const missing = referencesOf(graph)
    .map(nodeOf)
    .find((name) => !nodeAt(graph, name));
  if (missing !== undefined) {
    throw new InputError(`The graph pins or compares "${missing}", which is not one of its nodes. Remove that entry.`);
  }
}

/** Reads a graph file. Unknown node types and bad parameters are kept: they fail when run, on their own node. */
export function parseGraph(text: string, registry: Registry): Graph {
  const json = parseJson(text);
  const version = envelope.safeParse(json).data?.version;
  if (version === undefined) {
    throw new InputError(`This is not a Porosheet graph: it lacks "format": "${FORMAT}" and a "version".`);
  }
  if (version > VERSION) {
    throw new InputError(
      `This graph was made by a newer version of Porosheet (format ${version}; this one reads up to ${VERSION}). Update Porosheet.`,
    );
  }
  const parsed = schema.safeParse(migrated(json as Record<string, unknown>, version));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const reason = issue.code === 'invalid_type' ? `expected ${issue.expected}` : issue.message;
    throw new InputError(`The graph is damaged at ${issue.path.join('.')}: ${reason}. Mend that entry.`);
  }
  checkIds(parsed.data);
  checkGroups(parsed.data, registry);
  checkLinks(parsed.data, registry);
  return parsed.data;
}

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);

const place = ([x, y]: Position) => [Math.round(x), Math.round(y)];
const unlessEmpty = <T extends object>(items: T | undefined) =>
  items && Object.keys(items).length > 0 ? items : undefined;

function drawingEntries({ nodes, links, notes, frames }: Drawing) {
  return {
    nodes: nodes.map((one) => ({
      id: one.id,
      type: one.type,
      title: one.title || undefined,
      bypass: one.bypass || undefined,
      params: Object.fromEntries(Object.entries(one.params).sort(([a], [b]) => byText(a, b))),
      vary: unlessEmpty(one.vary),
      position: place(one.position),
    })),
    links: links.map(({ from, to }) => ({ from, to })).sort((a, b) => byText(a.to, b.to)),
    notes: notes.map((note) => ({ id: note.id, text: note.text, position: place(note.position) })),
    frames: unlessEmpty(frames?.map((frame) => ({ id: frame.id, title: frame.title, items: frame.items }))),
  };
}

function groupEntries(one: Group) {
  const { title, help, inputs, outputs, params } = one;
  return { id: one.id, title, help, inputs, outputs, params, ...drawingEntries(one) };
}

/** The text of a graph file. Equal graphs give equal text, with a line for each parameter, so diffs stay small. */
export function serializeGraph(graph: Graph): string {
  const { view } = graph;
  const file = {
    format: FORMAT,
    version: VERSION,
    title: graph.title,
    ...drawingEntries(graph),
    groups: unlessEmpty(graph.groups?.toSorted((a, b) => byText(a.id, b.id)).map(groupEntries)),
    comparisons: graph.comparisons.map((comparison) => ({
      id: comparison.id,
      title: comparison.title,
      branches: comparison.branches.map(({ label, node }) => ({ label, node })),
    })),
    pinned: graph.pinned,
    view: view && { tab: view.tab, show: view.show, plot: view.plot, node: view.node, look: unlessEmpty(view.look) },
  };
  // JSON text holds no raw line break, so these patterns cannot match inside it.
  const text = JSON.stringify(file, null, 2)
    .replaceAll(/\[\n\s+(-?\d+),\n\s+(-?\d+)\n\s+\]/g, '[$1, $2]')
    .replaceAll(/\{\n\s+("from": .*,)\n\s+("to": .*)\n\s+\}/g, '{ $1 $2 }');
  return `${text}\n`;
}
