/** The x, y, z triples whose index passes a test, in their order. */
export function keptPoints(positions: Float64Array, keeps: (index: number) => boolean): Float64Array {
  const kept = new Float64Array(positions.length);
  let length = 0;
  for (let at = 0; at < positions.length; at += 3) {
    if (keeps(at / 3)) for (let axis = 0; axis < 3; axis++) kept[length++] = positions[at + axis];
  }
  return kept.slice(0, length);
}
