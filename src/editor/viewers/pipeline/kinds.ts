// What each kind of value is to the viewers. The view that draws it is chosen in `panes/panes.ts`.

import type { Field, Kind } from '../../../kernels/values.ts';
import { ALL_KINDS } from '../../../runtime/kinds.ts';

interface Traits<K extends Kind> {
  /** Whether a sheet can be drawn from it. */
  readonly isField: K extends Field['kind'] ? true : false;
  /** Whether one that was not stored is quick enough to make again without asking. */
  readonly isQuick: boolean;
}

export const TRAITS: { readonly [K in Kind]: Traits<K> } = {
  points: { isField: false, isQuick: false },
  mesh: { isField: false, isQuick: false },
  grid: { isField: true, isQuick: false },
  spline: { isField: true, isQuick: false },
  implicit: { isField: true, isQuick: false },
  solid: { isField: false, isQuick: true },
  diagram: { isField: false, isQuick: false },
  range: { isField: false, isQuick: false },
  number: { isField: false, isQuick: false },
  slices: { isField: false, isQuick: true },
  table: { isField: false, isQuick: false },
};

export const FIELD_KINDS = ALL_KINDS.filter((kind): kind is Field['kind'] => TRAITS[kind].isField);
