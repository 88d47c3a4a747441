import { isDistance } from '../../kernels/geometry/meaning.ts';
import { histogramOf, summaryOf } from '../../kernels/measures/histogram.ts';
import { throatsOf } from '../../kernels/measures/throats.ts';
import { estimateText } from '../../kernels/modelling/blocks.ts';
import { settled } from '../../kernels/modelling/settle.ts';
import { part } from '../../kernels/support/progress.ts';
import type { Range, Scalar } from '../../kernels/values.ts';
import { poreDeaths } from '../../kernels/verdict/faults.ts';
import { defineNode, optionalPort, port } from '../../runtime/node.ts';
import { type Context, rangeIn, sampledIn, type SolidInputs, solidInputs, unlessSolid } from '../solid-ports.ts';

interface Throats {
  readonly widths: Float64Array;
  readonly open: number;
}

function measuredOn(inputs: SolidInputs, context: Context): Throats {
  const given = sampledIn(inputs, NaN, context);
  const solid = 'kind' in given ? given : settled(given, part(context.progress, 0, 0.1));
  const { widths, blocks } = throatsOf(solid, part(context.progress, 0.1, 1));
  if (blocks) context.warn(estimateText(solid.field, blocks));
  return { widths, open: solid.betti[1] };
}

function readFrom(range: Range, c: Scalar | undefined, { warn }: Context): Throats {
  const level = c?.value ?? 0;
  const widths =
    c?.throats ??
    poreDeaths(range)
      .filter((death) => death > level)
      .map((death) => 2 * (death - level));
  if (!c?.throats && !isDistance(range.diagram) && widths.length > 0)
    warn(
      'This field is not known to be a distance in mm, so these throats may be no lengths. Link its solid to "solid" to measure them.',
    );
  return { widths, open: (c?.throats && c.betti?.[1]) ?? widths.length };
}

export const throats = defineNode({
  type: 'throats',
  version: 1,
  title: 'Pore Throats',
  category: 'Measure',
  help: 'The diameter of the narrowest place in each open pore. On a solid it is measured in mm. From a range it is read off the diagram, where a pore that shuts at d has a throat of 2(d − c): that is a length only where the field is a distance.',
  keywords: 'pore size distribution',
  inputs: {
    solid: solidInputs.solid,
    range: unlessSolid(port(['range'], 'Or a range, which tells which loops are pores.')),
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
  run({ solid, range, c }, _, context) {
    const scan = solid || !c ? undefined : range?.diagram.scan;
    const { widths, open } =
      solid || scan
        ? measuredOn({ solid, field: scan, c }, context)
        : readFrom(rangeIn({ range }, context), c, context);
    const tally = { values: widths };
    const { least, mean, greatest } = summaryOf(tally);
    if (open === 0) context.warn('No pore is open, so there are no throats to measure.');
    context.report({ poresOpen: open, throatLeast: least, throatMean: mean, throatGreatest: greatest });
    return { histogram: histogramOf(tally, { name: 'throat', unit: 'mm' }, { name: 'pores' }) };
  },
});
