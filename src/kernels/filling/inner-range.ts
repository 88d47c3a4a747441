// The range of a filled part. Along a cut, loops of every size come and go at any wall, so it is read from the pores inside.

import { centreOf } from '../geometry/arrange.ts';
import { countOf, grownBy, hullOf, positionOf, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { isInMillimetres } from '../geometry/meaning.ts';
import { latticeAcross } from '../implicit/field.ts';
import { formulaTerm } from '../implicit/formulas.ts';
import { ceilingOf, outlineProgram, trueRadius } from '../implicit/program.ts';
import { sampledGrid, valuesOn } from '../implicit/sample.ts';
import { surveyShare } from '../implicit/scatter.ts';
import { cellsIn, factorsIn, grows, meaningOf, operandsOf, scaleOf, withOperands } from '../implicit/terms.ts';
import { CUT_STEPS, MOST_WHOLE } from '../measures/throats.ts';
import { part, type Progress } from '../support/progress.ts';
import { diagramOf } from '../topology/diagram.ts';
import type { Box, Evidence, FormulaTerm, Implicit, Range, Solid, Term, Vec3 } from '../values.ts';
import { distancesOf, grainOf, LINE_LAG } from '../verdict/grain.ts';
import { membersOf, rangeOf, rolesOf, WITHOUT_SOURCE, withoutCleanRange } from '../verdict/reading.ts';
import { firstOf, isWide, lastOf, type PairTest, pairsWhere } from '../verdict/stretches.ts';

export type PartRange = Range & Required<Pick<Range, 'part'>>;

const RAMP_NODES = 100;

function skinOf(term: Term): number {
  return term.op === 'skin' ? term.thickness : scaleOf(term) * Math.max(0, ...operandsOf(term).map(skinOf));
}

/** The term without its skin, its crumbs and its grading. */
function plainOf(term: Term): Term {
  if (term.op === 'union' && term.b.op === 'skin') return plainOf(term.a);
  return term.op === 'kept' || term.op === 'grade' ? plainOf(term.of) : withOperands(term, plainOf);
}

/** Near `centre`, where a blend's formula has a value. */
function placeWhere(by: FormulaTerm, value: number, centre: Vec3): Vec3 {
  const missAt = (node: number) => Math.abs(by.values[node] - value);
  const place = positionOf(
    by,
    by.values.reduce((best, _, node) => (missAt(node) < missAt(best) ? node : best), 0),
  );
  return vec3((axis) => (by.shape[axis] > 2 ? place : centre)[axis]);
}

/** A block that holds each kind of pore of a term: a period and more, where its cells are smallest or two lattices meet. */
function blockFor(term: Term, frame: Box, centre = centreOf(frame)): Box {
  if (term.op === 'blend') {
    const [start, end] = [term.from, term.to].map((value) => placeWhere(term.by, value, centre));
    return hullOf(blockFor(term.a, frame, start), blockFor(term.b, frame, end));
  }
  if (term.op === 'remap') {
    const sides = sidesOf(blockFor(term.of, term.frame));
    return grownBy(
      { min: centre, max: centre },
      vec3(() => (term.scale * Math.max(...sides)) / 2),
    );
  }
  if ('a' in term) return hullOf(...[term.a, term.b].filter(grows).map((own) => blockFor(own, frame, centre)));
  if (term.op !== 'cell') return frame;
  const halves = vec3((axis) => (sidesOf(term.box)[axis] / 2 + term.cell[axis]) * Math.min(1, term.ratio));
  const core = term.mapping === 'cylindrical' ? trueRadius(term, frame) / 3 : 0;
  const height = term.ratio === 1 ? centre[2] : term.ratio > 1 ? frame.min[2] + halves[2] : frame.max[2] - halves[2];
  const middle = [centre[0] + core, centre[1], height] as const;
  return grownBy({ min: middle, max: middle }, halves);
}

/** Pinholes are last to shut at the least factor and pores first at the greatest, so a graded block has both. */
export function representativeOf(field: Implicit): Implicit {
  const [step, plain, [least, greatest]] = [Math.max(...stepsOf(field)), plainOf(field.body), factorsIn(field.body)];
  const block = blockFor(plain, field.frame);
  const wanted = least < greatest ? grownBy(block, [sidesOf(block)[0] / 2, 0, 0]) : block;
  const sides = sidesOf(wanted);
  const trim = (1 - Math.min(1, step * Math.cbrt(MOST_WHOLE / countOf(sides)))) / 2;
  const box = grownBy(
    wanted,
    vec3((axis) => -trim * sides[axis]),
  );
  const rise = (node: number) => Math.max(0, Math.min(1, (3 * (node % RAMP_NODES)) / (RAMP_NODES - 1) - 1));
  const values = Float32Array.from({ length: 4 * RAMP_NODES }, (_, node) => least + (greatest - least) * rise(node));
  const by = { ...formulaTerm(''), shape: [RAMP_NODES, 2, 2] as const, box, values };
  const body: Term = least === 1 && greatest === 1 ? plain : { op: 'grade', of: plain, by };
  const provenance = { ...field.provenance, ...meaningOf(body), surfaceBox: box, shapeVolume: undefined };
  return { ...field, ...latticeAcross(box, step), body, outline: { op: 'box', box }, provenance };
}

function rangeWithin(field: Implicit, progress: Progress): Range {
  const skin = skinOf(field.body);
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
export function partRange(
  field: Implicit,
  { c, betti }: Pick<Solid, 'c' | 'betti'>,
  progress: Progress,
  quantiles = surveyShare(field, () => progress(0)).quantiles,
): PartRange {
  const whole = countOf(field.shape) <= MOST_WHOLE ? rangeWithin(field, progress) : null;
  const isWhole = whole !== null && (whole.pores > 0 || cellsIn(field.body).length === 0);
  return {
    ...(isWhole ? whole : rangeWithin(representativeOf(field), progress)),
    part: { field: { ...field, kept: undefined }, c, betti, quantiles, isWhole },
  };
}
