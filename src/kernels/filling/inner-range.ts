// The range of a filled part. Along a cut, loops of every size come and go at any wall, so it is read from the pores inside.

import { countOf, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { isInMillimetres } from '../geometry/meaning.ts';
import { latticeAcross } from '../implicit/field.ts';
import { ceilingOf, outlineProgram, trueRadius } from '../implicit/program.ts';
import { sampledGrid, valuesOn } from '../implicit/sample.ts';
import { cellsIn, growingLeaves } from '../implicit/terms.ts';
import { part, type Progress } from '../support/progress.ts';
import { diagramOf } from '../topology/diagram.ts';
import type { Box, Evidence, Implicit, Range, Term } from '../values.ts';
import { distancesOf, grainOf, LINE_LAG } from '../verdict/grain.ts';
import { membersOf, rangeOf, rolesOf, WITHOUT_SOURCE, withoutCleanRange } from '../verdict/reading.ts';
import { firstOf, isWide, lastOf, type PairTest, pairsWhere } from '../verdict/stretches.ts';

/** The most samples that a diagram is taken of. */
const MOST_SAMPLES = 16e6;
/** A pair belongs to the cut when it lies within this many steps of it. */
const CUT_STEPS = 2.5;

function hull(boxes: readonly Box[]): Box {
  return {
    min: vec3((axis) => Math.min(...boxes.map(({ min }) => min[axis]))),
    max: vec3((axis) => Math.max(...boxes.map(({ max }) => max[axis]))),
  };
}

/** A block that holds each kind of pore of a term: a period and more, where its cells are smallest or two lattices meet. */
function blockFor(term: Term, frame: Box, centre = vec3((axis) => frame.min[axis] + sidesOf(frame)[axis] / 2)): Box {
  if (term.op === 'blend') {
    const at = (share: number) =>
      vec3((axis) => (axis === term.axis ? frame.min[axis] + share * sidesOf(frame)[axis] : centre[axis]));
    return hull([blockFor(term.a, frame, at(term.from)), blockFor(term.b, frame, at(term.to))]);
  }
  if ('a' in term)
    return hull(
      [term.a, term.b].filter((own) => growingLeaves(own).length > 0).map((own) => blockFor(own, frame, centre)),
    );
  if (term.op !== 'cell') return frame;
  const halves = vec3((axis) => (sidesOf(term.box)[axis] / 2 + term.cell[axis]) * Math.min(1, term.ratio));
  const core = term.mapping === 'cylindrical' ? trueRadius(term, frame) / 3 : 0;
  const height = term.ratio === 1 ? centre[2] : term.ratio > 1 ? frame.min[2] + halves[2] : frame.max[2] - halves[2];
  const middle = [centre[0] + core, centre[1], height];
  return { min: vec3((axis) => middle[axis] - halves[axis]), max: vec3((axis) => middle[axis] + halves[axis]) };
}

function representativeOf(field: Implicit, lattice: Term): Implicit {
  const step = Math.max(...stepsOf(field));
  const wanted = blockFor(lattice, field.frame);
  const sides = sidesOf(wanted);
  const trim = (1 - Math.min(1, step * Math.cbrt(MOST_SAMPLES / countOf(sides)))) / 2;
  const box = {
    min: vec3((axis) => wanted.min[axis] + trim * sides[axis]),
    max: vec3((axis) => wanted.max[axis] - trim * sides[axis]),
  };
  const provenance = { ...field.provenance, surfaceBox: box, shapeVolume: undefined };
  return { ...field, ...latticeAcross(box, step), body: lattice, outline: { op: 'box', box }, provenance };
}

function rangeWithin(field: Implicit, skin: number, progress: Progress): Range {
  const grid = sampledGrid(field, undefined, part(progress, 0, 0.1));
  const depths = valuesOn(field, outlineProgram, field, part(progress, 0.1, 0.15));
  const diagram = diagramOf(grid, 'vertex', part(progress, 0.15, 1));
  const { signed } = field.provenance;
  const { birth, death, birthSample, deathSample } = diagram;
  // What lies outside the shape is never solid, so a loop round a hole through the shape never shuts.
  const ceiling = ceilingOf(field);
  death.forEach((level, pair) => level >= ceiling && (death[pair] = Infinity));
  const { born, dies } = distancesOf(diagram);
  const grain = grainOf(diagram);
  const isInner = (sample: number) => -depths[sample] > skin + CUT_STEPS * grain;
  const hasStruts = cellsIn(field.body).some(({ form }) => form === 'struts');
  // A network has its pores at 0, and a wall once the grid can hold it.
  const whole = signed ? 0 : hasStruts ? LINE_LAG * grain : grain;
  const inner = pairsWhere(diagram, 1, (pair) => isInner(deathSample[pair]) && death[pair] < Infinity);
  const pores = inner.filter((pair) => born[pair] <= whole && dies[pair] > Math.max(whole, born[pair] + grain / 2));
  const isPore = membersOf(diagram, pores);
  const pinholes = inner.filter((pair) => born[pair] <= whole && !isPore(pair));
  const isBornInside: PairTest = (pair) => isInner(birthSample[pair]);
  const cMin = lastOf(birth, pores.filter(isBornInside), lastOf(death, pinholes, signed ? diagram.growth.least : 0));
  const cMax1 = firstOf(death, pores);
  const cTouch = Math.min(
    cMax1,
    firstOf(
      birth,
      inner.filter((pair) => birth[pair] > cMin && !isPore(pair) && isBornInside(pair)),
    ),
  );

  const roles = rolesOf(diagram, isPore, membersOf(diagram, pinholes));
  const evidence: Evidence = isInMillimetres(field)
    ? { certainty: 'sampled', leastFeature: 2 * grain, doubt: null, pieces: 1, cavities: 0 }
    : WITHOUT_SOURCE;
  if (pores.length > 0 && !isWide({ from: cMin, to: cMax1 }))
    return withoutCleanRange(diagram, roles, { from: whole, to: lastOf(death, pores) }, { evidence });
  return rangeOf(diagram, roles, pores.length > 0 ? 'clean' : 'no-pores', {
    cMin,
    cTouch: cTouch < Infinity ? cTouch : null,
    evidence,
  });
}

/** From the whole part if its diagram fits and it has pores inside, and otherwise from representative cells of its lattice. */
export function innerRange(
  field: Implicit,
  lattice: Term,
  skin: number,
  progress: Progress,
): { range: Range; isWhole: boolean } {
  const range = countOf(field.shape) <= MOST_SAMPLES ? rangeWithin(field, skin, progress) : null;
  if (range && (range.pores > 0 || cellsIn(lattice).length === 0)) return { range, isWhole: true };
  return { range: rangeWithin(representativeOf(field, lattice), 0, progress), isWhole: false };
}
