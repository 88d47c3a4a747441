import { histogramOf, summaryOf } from '../../kernels/measures/histogram.ts';
import { poreDeaths } from '../../kernels/verdict/faults.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';

export const throats = defineNode({
  type: 'throats',
  version: 1,
  title: 'Pore Throats',
  category: 'Measure',
  help: 'The diameter of the narrowest place in each open pore, read from the diagram: a pore that shuts at d has a throat of 2(d − c). It is a true length where the field is a distance, and only a guide on a graded or level-set field.',
  keywords: 'pore size distribution',
  inputs: {
    range: port(['range'], 'The range, which tells which loops are pores.'),
    c: optionalPort(['number'], 'The level c. Without it, the throats of the bare surface.'),
  },
  outputs: { histogram: port(['table'], 'The number of pores of each size.') },
  params: {},
  facts: {
    poresOpen: { label: 'Pores open' },
    throatLeast: { label: 'Narrowest throat', unit: 'mm' },
    throatMean: { label: 'Mean throat', unit: 'mm' },
    throatGreatest: { label: 'Widest throat', unit: 'mm' },
  },
  run({ range, c }, _, context) {
    const level = c?.value ?? 0;
    const deaths = poreDeaths(range).filter((death) => death > level);
    const tally = { values: deaths.map((death) => 2 * (death - level)) };
    const { least, mean, greatest } = summaryOf(tally);
    if (deaths.length === 0) context.warn('No pore is open, so there are no throats to measure.');
    context.report({ poresOpen: deaths.length, throatLeast: least, throatMean: mean, throatGreatest: greatest });
    return { histogram: histogramOf(tally, { name: 'throat', unit: 'mm' }, { name: 'pores' }) };
  },
});
