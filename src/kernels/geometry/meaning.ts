// What a field's values stand for. Ask here, since having a provenance does not make them lengths.

import type { Box, Provenance } from '../values.ts';

/** A field, or its diagram. */
interface Traced {
  readonly provenance?: Provenance;
}

/** Whether its values, and so c, are in mm. A scan's are not, nor those of anything that grows from one. */
export function isInMillimetres({ provenance }: Traced): boolean {
  return provenance !== undefined && !provenance.isUnitless;
}

/** Whether f ≤ c is a wall of about 2c around a surface, and not a solid that is grown by c or a scan's level set. */
export function isSheet(field: Traced): boolean {
  return isInMillimetres(field) && !field.provenance?.signed;
}

/** Whether it changes by a millimetre in a millimetre, as a graded one does not. */
export function isDistance(field: Traced): boolean {
  return isInMillimetres(field) && !field.provenance?.factor;
}

/** The nominal wall at c where grading leaves it thinnest; null when the field is no sheet, or c gives no wall. */
export function thinnestWall(field: Traced, c: number): number | null {
  if (!isSheet(field) || c <= 0) return null;
  return 2 * c * (field.provenance?.factor?.values.reduce((a, b) => Math.min(a, b)) ?? 1);
}

/** The box of what it stands for: that of its surface, without the margin. */
export function surfaceBoxOf({ box, provenance }: Traced & { readonly box: Box }): Box {
  return provenance?.surfaceBox ?? box;
}
