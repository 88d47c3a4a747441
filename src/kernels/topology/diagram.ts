import { growthOf } from '../solid/growth.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Construction, Diagram, Grid } from '../values.ts';
import { persistencePairs } from './persistence.ts';

export function diagramOf(grid: Grid, construction: Construction, progress: Progress): Diagram {
  const growth = growthOf(grid, part(progress, 0, 0.1));
  const pairs = persistencePairs(grid, construction, part(progress, 0.1, 1));
  const { shape, box, provenance } = grid;
  return { kind: 'diagram', construction, shape, box, ...pairs, growth, ...(provenance && { provenance }) };
}
