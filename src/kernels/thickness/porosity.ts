import { volumeAt, volumeRatioAt } from '../solid/growth.ts';
import { shareAtLevel } from '../solid/quantiles.ts';
import type { Diagram, Range } from '../values.ts';

/** Against the shape where one is known, and otherwise against the sheet's own box. */
export function porosityAt(
  { diagram, part }: { diagram: Pick<Diagram, 'shape' | 'box' | 'growth' | 'provenance'>; part?: Range['part'] },
  c: number,
): number {
  if (part) return 1 - shareAtLevel(part.quantiles, c);
  const shapeVolume = diagram.provenance?.shapeVolume;
  return 1 - (shapeVolume ? Math.min(1, volumeAt(diagram, c) / shapeVolume) : volumeRatioAt(diagram, c));
}
