import { counted, percent } from '../kernels/text.ts';
import {
  certaintyFinding,
  type Finding,
  poresText,
  rangeFinding,
  type Verdict,
  wholeNote,
} from '../kernels/verdict/findings.ts';
import { type Sizes, sizesText } from '../kernels/verdict/finer-sizes.ts';
import { factText } from '../nodes/fact-text.ts';
import type { Summary } from '../nodes/summary.ts';

interface Results {
  readonly facts: Summary['facts'];
  readonly verdict: Verdict;
  /** What Load reported, and how its lengths were taken. */
  readonly input: Summary['facts'];
  readonly scale: string;
  readonly sizes: Sizes | null;
}

const rowOf = (finding: Finding): string[] => [
  finding.label,
  finding.value + (finding.note && ` (${wholeNote(finding)})`),
];

function contentsOf({ shape, voxel, triangles, struts, points }: Summary['facts']): string {
  if (shape) return `a grid of ${factText(shape)}${voxel ? ` with voxels of ${factText(voxel)} mm` : ''}`;
  const counts = Object.entries(triangles || struts ? { triangle: triangles, strut: struts } : { point: points });
  return counts.flatMap(([noun, count]) => (count ? counted(Number(count), noun) : [])).join(' and ');
}

/** What `thicken` prints for people. */
export function thickenRows({ facts, verdict, input, scale, sizes }: Results): string[][] {
  const [pieces, loops, cavities] = facts.betti as number[];
  const bridges = verdict.bridges > 0 ? `, and ${counted(verdict.bridges, 'loop')} where rims touch` : '';
  return [
    ['Input', `${contentsOf(input)}, ${factText(input.size)} mm (${scale})`],
    ...(typeof facts.level === 'number' ? [['Level', `${factText(facts.level)} (see --set isosurface.level)`]] : []),
    ...(sizes ? [['Sizes', `${sizesText(sizes)} (finer than the defaults, for the verdict)`]] : []),
    ['Pores', poresText(verdict) + bridges],
    rowOf(rangeFinding(verdict)),
    rowOf(certaintyFinding(verdict)),
    [
      verdict.solid ? 'Chosen change' : 'Chosen wall',
      `${factText(facts.thickness)} mm (c = ${factText(facts.c)}), filling ${percent(Number(facts.volumeRatio))} of its box`,
    ],
    [
      'Topology',
      `${counted(pieces, 'piece')}, ${counted(loops, 'loop')}, ${counted(cavities, 'sealed cavity', 'sealed cavities')}`,
    ],
    [
      'Layers',
      `${factText(facts.layers)} of ${factText(facts.layerHeight)} mm, in a part of ${factText(facts.size)} mm`,
    ],
  ];
}
