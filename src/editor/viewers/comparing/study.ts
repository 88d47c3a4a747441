// What is compared: the settings of a graph's lists, or pipelines that were wired by hand.

import type { Column } from '../../../kernels/values.ts';
import { type Comparison, downstreamOf, nodeOf, upstreamOf } from '../../../runtime/graph/graph.ts';
import { innermost } from '../../../runtime/graph/groups/inside.ts';
import { type Param, type ParamValue, sameValue, valueLabel } from '../../../runtime/params.ts';
import { listLabel } from '../../edits/comparing.ts';
import { Outline } from '../pipeline/outline.ts';
import type { Context } from '../pipeline/subject.ts';
import { labelsOf, showSetting } from '../summary/setting.ts';

/** One compared pipeline. */
export interface Case {
  readonly label: string;
  /** The node whose pipeline is drawn for it. */
  readonly end: string;
  /** The nodes whose figures are compared, each after those that feed it. */
  readonly nodes: readonly string[];
  /** Those of them that come last, of which all figures count. */
  readonly last: readonly string[];
}

export interface Study {
  readonly cases: readonly Case[];
  /** What tells the cases apart. */
  readonly settings: readonly Column[];
  /** For lists: the case on show, and the way to show another. */
  readonly picked?: number;
  pick?(this: void, row: number): void;
}

export const LISTS_TAB = 'lists';

export function listsTitle({ document, expansion: { lists } }: Outline): string {
  return lists.map((list) => listLabel(document, lists, list)).join(' × ');
}

function columnOf(name: string, declared: Param, values: readonly (ParamValue | undefined)[]): Column {
  const unit = declared.kind === 'number' ? declared.unit : undefined;
  return values.every((value) => typeof value === 'number')
    ? { name, unit, values: Float64Array.from(values) }
    : { name, unit, values: values.map((value) => (value === undefined ? '–' : valueLabel(declared, value))) };
}

export function listsStudy(context: Context): Study {
  const { outline } = context;
  const { lists, settings, shown, idIn } = outline.expansion;
  const starts = lists.map(({ node, name }) => nodeOf(innermost(outline.document, 'params', `${node}.${name}`)));
  const reached = outline.inOrder(new Set(starts.flatMap((id) => [...downstreamOf(shown, id)])));
  const makers = reached.filter((id) => !outline.typeOf(id)?.file);
  const nodes = makers.length > 0 ? makers : reached;
  const last = nodes.filter((id) =>
    [...downstreamOf(shown, id)].every((other) => other === id || !nodes.includes(other)),
  );
  // What is pinned is what the user looks at.
  const end = last.find((id) => shown.pinned.some((socket) => nodeOf(socket) === id)) ?? last[last.length - 1];
  const labels = lists.map(labelsOf);
  return {
    cases: settings.map((picks) => ({
      label: picks.map((pick, i) => labels[i][pick]).join(', '),
      end: idIn(end, picks),
      nodes: nodes.map((id) => idIn(id, picks)),
      last: last.map((id) => idIn(id, picks)),
    })),
    settings: lists.map((list, i) =>
      columnOf(
        listLabel(outline.document, lists, list),
        list.declared,
        settings.map((picks) => list.values[picks[i]]),
      ),
    ),
    picked: settings.findIndex((picks) => picks.every((pick, i) => pick === lists[i].shown)),
    pick: (row) => showSetting(context, settings[row]),
  };
}

/** Every parameter in which some pipelines differ, and the steps that not all have. Nodes are paired by type, in order. */
function differencesOf(outline: Outline, cases: readonly Case[]): Column[] {
  const paired = new Map<string, (string | undefined)[]>();
  cases.forEach(({ nodes }, row) => {
    const own = nodes.filter((id) => !outline.isBypassed(id) && !cases.every((other) => other.nodes.includes(id)));
    own.forEach((id, i) => {
      const type = outline.typeOf(id);
      const key = `${type?.type} ${own.slice(0, i).filter((other) => outline.typeOf(other) === type).length}`;
      paired.set(key, (paired.get(key) ?? cases.map(() => undefined)).with(row, id));
    });
  });
  const columns = [...paired.values()].flatMap((ids) => {
    const type = outline.typeOf(ids.find(Boolean) ?? '');
    const settings = ids.map((id) => (id === undefined ? undefined : outline.settingsOf(id)));
    return Object.entries(type?.params ?? {}).flatMap(([name, declared]) => {
      const values = settings.map((own) => own?.get(name));
      const given = values.filter((value) => value !== undefined);
      const differ = given.some((value) => !sameValue(value, given[0]));
      return differ ? columnOf(`${type?.title}: ${declared.label}`, declared, values) : [];
    });
  });
  const partial = [...paired.values()].filter((ids) => ids.includes(undefined));
  const steps = cases.map(
    (_, row) => partial.flatMap((ids) => outline.typeOf(ids[row] ?? '')?.title ?? []).join(', ') || '–',
  );
  return [...(partial.length > 0 ? [{ name: 'Steps of its own', values: steps }] : []), ...columns];
}

export function wiredStudy({ outline }: Context, { branches }: Comparison): Study {
  const cases = branches.map(({ label, node }) => ({
    label,
    end: node,
    nodes: outline.inOrder(upstreamOf(outline.graph, node)),
    last: [node],
  }));
  return {
    cases,
    settings: [{ name: 'Branch', values: cases.map(({ label }) => label) }, ...differencesOf(outline, cases)],
  };
}
