// Which setting of a graph's lists is on show.

import { html, nothing } from 'lit';
import { type List, showing } from '../../../runtime/graph/lists.ts';
import { valueLabel } from '../../../runtime/params.ts';
import { listLabel } from '../../edits/comparing.ts';
import type { Context } from '../pipeline/subject.ts';
import { chooser } from '../view/view.ts';

export function showSetting({ outline, edit }: Context, picks: readonly number[]): void {
  edit(showing(outline.document, outline.expansion.lists, picks), 'show');
}

/** A chooser for each list, of the value on show. */
export function settingChoosers(context: Context): unknown {
  const { document, expansion } = context.outline;
  const { lists } = expansion;
  const one = (list: List, i: number) => {
    const [label, labels] = [listLabel(document, lists, list), labelsOf(list)];
    const choose = (text: string) =>
      showSetting(context, lists.map(({ shown }) => shown).with(i, labels.indexOf(text)));
    return html`<label>${label} ${chooser(`${label} on show`, labels, labels[list.shown], choose)}</label>`;
  };
  return lists.length > 0 ? html`<div class="settings">${lists.map(one)}</div>` : nothing;
}

/** Two files may share a name. */
export function labelsOf({ declared, values }: List): string[] {
  const labels = values.map((value) => valueLabel(declared, value));
  return labels.map((label, i) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (${i + 1})`,
  );
}
