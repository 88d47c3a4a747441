import type { Offer } from '../../runtime/offers.ts';

const inserting = (label: string, type: string): Offer => ({ label, set: {}, insert: { type } });

/** The kernels word their warnings, and know no nodes. These words in one call for a node. */
const ADVICE: readonly (readonly [RegExp, Offer])[] = [
  [/Remove Outliers node/, inserting('Insert Remove Outliers', 'remove-outliers')],
  [/separate pieces|sealed cavit/, inserting('Insert Tidy Solid', 'tidy')],
];

/** The node that a warning advises, as an offer to insert it. */
export function advised(warning: string): Offer | undefined {
  return ADVICE.find(([words]) => words.test(warning))?.[1];
}
