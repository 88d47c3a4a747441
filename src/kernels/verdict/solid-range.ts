// The range of a signed field: how far the solid may be thinned and thickened before its topology changes.

import { type Diagram, type Doubt, type MeshSurvey, type Range } from '../values.ts';
import { grainOf } from './grain.ts';
import { membersOf, rangeOf, rolesOf, withoutCleanRange } from './reading.ts';
import { firstOf, lastOf, pairsWhere } from './stretches.ts';

export function solidRange(diagram: Diagram, survey: MeshSurvey | undefined): Range {
  const { birth, death, growth, provenance } = diagram;
  const grain = grainOf(diagram);
  const liveAt = (c: number) =>
    [0, 1, 2].map((k) => pairsWhere(diagram, k, (pair) => birth[pair] <= c && c < death[pair]));
  // Each closed surface bounds a piece or a cavity, and half of its loops run round the solid's pores.
  const [shells, loops] = [survey?.betti[2] ?? NaN, Math.floor((survey?.betti[1] ?? NaN) / 2)];
  const agrees = ([pieces, pores, cavities]: number[][]) =>
    pores.length === loops && pieces.length + cavities.length === shells;
  // At sharp edges the fit moves the surface a little, so the solid itself is looked for within the grain of c = 0.
  const level = [0, 0.25, -0.25, 0.5, -0.5].map((share) => share * grain).find((c) => agrees(liveAt(c)));
  const at = level ?? 0;
  const own = liveAt(at);
  const [pieces, pores, cavities] = own;

  const isPore = membersOf(diagram, pores);
  const ended = pairsWhere(diagram, 1, (pair) => death[pair] <= at);
  // A piece that breaks off as the solid is thinned is, read upward, one that joins it. Under a sharp edge the grid
  // sheds crumbs at every level, which are no sign of that.
  const joins = pairsWhere(diagram, 0, (pair) => death[pair] <= at && death[pair] - birth[pair] > grain / 2);
  const cMin = lastOf(birth, own.flat(), lastOf(death, [...ended, ...joins]));
  const later = pairsWhere(diagram, 1, (pair) => birth[pair] > at);
  const cTouch = Math.min(firstOf(birth, later), firstOf(death, own.flat()));

  const lost = loops - pores.length;
  let doubt: Doubt | null = null;
  if (!survey) doubt = { about: 'source', count: 0 };
  else if (level === undefined)
    doubt = lost > 0 ? { about: 'lost pores', count: lost } : { about: 'contacts', count: -lost };
  const isSampled = provenance?.points !== null;
  const evidence = {
    certainty: doubt ? ('estimate' as const) : isSampled ? ('sampled' as const) : ('exact' as const),
    leastFeature: !doubt && isSampled ? (survey?.leastFeature ?? 2 * grain) : null,
    doubt,
    pieces: pieces.length,
    cavities: cavities.length,
  };
  const roles = rolesOf(diagram, isPore, (pair) => death[pair] <= at);
  if (pieces.length === 0 || lost > 0) {
    const known = { pores: Math.max(loops || 0, pores.length), evidence };
    return withoutCleanRange(diagram, roles, { from: Math.max(0, growth.least), to: Math.max(0, growth.least) }, known);
  }
  return rangeOf(diagram, roles, pores.length > 0 ? 'clean' : 'no-pores', {
    cMin,
    cTouch: cTouch < Infinity ? cTouch : null,
    evidence,
  });
}
