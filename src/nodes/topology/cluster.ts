import { verdictOf } from '../../kernels/verdict/findings.ts';
import { manualRange, paperRange, verifiedRange } from '../../kernels/verdict/rules.ts';
import { verdictWarnings } from '../../kernels/verdict/warnings.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { VERDICT_FACTS } from './facts.ts';
import { OFFERS, sizesOffer } from './offers.ts';

const threshold = (label: string, help: string) =>
  param.optionalNumber({
    label,
    help,
    min: -1e15,
    max: 1e15,
    unit: 'mm',
    unset: 'verified',
    when: ({ rule }) => rule === 'manual',
  });

export const cluster = defineNode({
  type: 'cluster',
  version: 1,
  title: 'Cluster',
  category: 'Topology',
  help: 'Sorts the loops of a diagram into pores, pinholes and loops where walls touch, and reads off the safe range of c: from cMin, where the last pinhole closes, to cMax1, where the first pore shuts. The wall is 2c.',
  inputs: { diagram: port(['diagram'], 'The persistence of the field.') },
  outputs: { range: port(['range'], 'The thresholds, and the role of each pair.') },
  params: {
    rule: param.choice({
      label: 'Rule',
      options: { verified: 'Verified', paper: 'Paper', manual: 'Manual' },
      default: 'verified',
      help: "Verified tells pores by a mesh's own topology or a cloud's spacing, and says how sure it is. Paper clusters by density as published, and can leave pinholes. Manual takes your thresholds.",
    }),
    cMin: threshold('cMin', 'Loops that close by this level are pinholes.'),
    cMax: threshold('cMax', 'Loops that are open from cMin to this level are pores.'),
  },
  facts: VERDICT_FACTS,
  run({ diagram }, { rule, cMin: givenMin, cMax: givenMax }, context) {
    const range =
      rule === 'manual'
        ? manualRange(diagram, givenMin, givenMax)
        : { verified: verifiedRange, paper: paperRange }[rule](diagram);
    context.report(verdictOf(range));
    for (const { text, remedy } of verdictWarnings(range))
      context.warn(text, typeof remedy === 'string' ? OFFERS[remedy] : remedy && sizesOffer(remedy));
    if (rule !== 'manual' && (givenMin !== null || givenMax !== null)) {
      context.warn('cMin and cMax are set, but only the manual rule uses them.');
    }
    return { range };
  },
});
