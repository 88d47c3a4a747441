import { longestSide } from '../../kernels/geometry/lattice.ts';
import { thinnestWall } from '../../kernels/geometry/meaning.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Field } from '../../kernels/values.ts';
import type { Offer } from '../../runtime/graph/offers.ts';

type Warning = readonly [text: string, offer?: Offer];

/** The warning for a distance field whose wall can slip between `samples` samples a side, or null. */
function coarseWarning(field: Field, c: number, samples: number, setting: string): Warning | null {
  const [side, wall] = [longestSide(field.box), thinnestWall(field, c)];
  const step = side / (samples - 1);
  if (wall === null || step <= wall) return null;
  const enough = Math.ceil(side / (wall / 2)) + 1;
  const offer = { label: `Use ${figure(enough)}`, set: { slice: { resolution: enough } } };
  return [
    `Samples ${figure(step)} mm apart are too coarse for a wall of about ${figure(wall)} mm, and may leave holes in it. Raise the ${setting} to ${figure(enough)}.`,
    setting === 'resolution' ? offer : undefined,
  ];
}

/** The warning for a wall that outgrows the margin round its surface, or null. */
function marginWarning({ box, provenance }: Field, c: number): Warning | null {
  if (provenance?.steps.distance === undefined) return null;
  const margin = provenance.surfaceBox.min[0] - box.min[0];
  if (c <= 1.01 * margin) return null;
  const wider = Number(((1.1 * c) / longestSide(provenance.surfaceBox)).toPrecision(2));
  return [
    `The field reaches only ${figure(margin)} mm beyond the surface, so at c = ${figure(c)} mm the outside of the sheet is cut flat. Choose a wall of ${figure(2 * margin)} mm or less, or raise the margin on DUDF.`,
    { label: 'Widen the margin', set: { dudf: { margin: wider } } },
  ];
}

/** What is lost when the sheet f ≤ c is traced on `samples` samples a side, which the user knows as `setting`. */
export function sheetWarnings(field: Field, c: number, samples: number, setting: string): Warning[] {
  return [coarseWarning(field, c, samples, setting), marginWarning(field, c)].filter((text) => text !== null);
}
