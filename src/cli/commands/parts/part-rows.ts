// What `thicken` and `fill` print for people.

import { narrowestText } from '../../../kernels/filling/findings.ts';
import { type Change, changeText } from '../../../kernels/holding/findings.ts';
import { counted, percent } from '../../../kernels/support/text.ts';
import {
  bettiText,
  certaintyFinding,
  type Finding,
  poresText,
  rangeFinding,
  type Verdict,
  wholeNote,
} from '../../../kernels/verdict/findings.ts';
import { type Sizes, sizesText } from '../../../kernels/verdict/finer-sizes.ts';
import type { Summary } from '../../../runtime/executor/summary.ts';
import { factText } from '../../../runtime/fact-text.ts';

interface Results {
  readonly facts: Summary['facts'];
  readonly verdict: Verdict;
  /** What Load reported, and how its lengths were taken. */
  readonly input: Summary['facts'];
  readonly scale: string;
  readonly sizes: Sizes | null;
  readonly held: Change | null;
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

function verdictRows(verdict: Verdict): string[][] {
  const bridges = verdict.bridges > 0 ? `, and ${counted(verdict.bridges, 'loop')} where rims touch` : '';
  return [['Pores', poresText(verdict) + bridges], rowOf(rangeFinding(verdict)), rowOf(certaintyFinding(verdict))];
}

function wallRows(facts: Summary['facts'], verdict: Verdict, share: string, crumbs = ''): string[][] {
  return [
    [
      verdict.solid ? 'Chosen change' : 'Chosen wall',
      `${factText(facts.filmWall ?? facts.thickness)} mm (c = ${factText(facts.c)}), ${share}`,
    ],
    ['Topology', bettiText(facts.betti as number[]) + crumbs],
    [
      'Layers',
      `${factText(facts.layers)} of ${factText(facts.layerHeight)} mm, in a part of ${factText(facts.size)} mm`,
    ],
  ];
}

export function thickenRows({ facts, verdict, input, scale, sizes, held }: Results): string[][] {
  return [
    ['Input', `${contentsOf(input)}, ${factText(input.size)} mm (${scale})`],
    ...(typeof facts.level === 'number' ? [['Level', `${factText(facts.level)} (see --set isosurface.level)`]] : []),
    ...(sizes ? [['Sizes', `${sizesText(sizes)} (finer than the defaults, for the verdict)`]] : []),
    ...verdictRows(verdict),
    ...wallRows(facts, verdict, `filling ${percent(Number(facts.volumeRatio))} of its box`),
    ...(held ? [['Held', changeText(held)]] : []),
  ];
}

export function fillRows(facts: Summary['facts']): string[][] {
  const verdict = facts as unknown as Verdict;
  const share = `${percent(Number(facts.porosity))} porous in a shape of ${factText(facts.shapeVolume)} mm³`;
  const crumbs = facts.crumbs ? `, after removing ${counted(Number(facts.crumbs), 'crumb')}` : '';
  return [
    ['Narrowest pore', narrowestText(facts.narrowestPore as number | null)],
    ...verdictRows(verdict),
    ...wallRows(facts, verdict, share, crumbs),
  ];
}
