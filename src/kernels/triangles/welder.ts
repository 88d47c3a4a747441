import { type Progress, silent } from '../support/progress.ts';

/** Gives equal positions the same vertex, through a hash table with open addressing. */
export class Welder {
  #count = 0;
  /** One more than a vertex's index; zero when free. */
  #slots = new Int32Array(1024);
  #positions = new Float64Array(3 * 512);
  #words = new Int32Array(this.#positions.buffer);

  get positions(): Float64Array {
    return this.#positions.subarray(0, 3 * this.#count);
  }

  vertexAt(x: number, y: number, z: number): number {
    if (3 * this.#count === this.#positions.length) this.#grow();
    const at = 3 * this.#count;
    // Adding zero makes −0 and 0 the same.
    this.#positions[at] = x + 0;
    this.#positions[at + 1] = y + 0;
    this.#positions[at + 2] = z + 0;
    const slot = this.#slotOf(this.#count);
    if (this.#slots[slot] === 0) this.#slots[slot] = ++this.#count;
    return this.#slots[slot] - 1;
  }

  /** The slot that holds a vertex with the same bits, or else the free one where it belongs. */
  #slotOf(vertex: number): number {
    const words = this.#words;
    const slots = this.#slots;
    let hash = 0;
    for (let i = 0; i < 6; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[6 * vertex + i], 0x9e3779b1);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot] - 1;
      if (other < 0) return slot;
      let same = 0;
      while (same < 6 && words[6 * other + same] === words[6 * vertex + same]) same++;
      if (same === 6) return slot;
    }
  }

  #grow(): void {
    const positions = new Float64Array(2 * this.#positions.length);
    positions.set(this.#positions);
    this.#positions = positions;
    this.#words = new Int32Array(positions.buffer);
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let vertex = 0; vertex < this.#count; vertex++) this.#slots[this.#slotOf(vertex)] = vertex + 1;
  }
}

/** Each place once, and for each of the given positions its place among those. */
export function welded(
  positions: Float64Array,
  progress: Progress = silent,
): { distinct: Float64Array; places: Uint32Array } {
  const welder = new Welder();
  const places = new Uint32Array(positions.length / 3).map((_, i) => {
    if (i % 65536 === 0) progress(0);
    return welder.vertexAt(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]);
  });
  return { distinct: welder.positions, places };
}

/** Each place once. */
export function distinctOf(positions: Float64Array): Float64Array {
  const welder = new Welder();
  for (let at = 0; at < positions.length; at += 3) welder.vertexAt(positions[at], positions[at + 1], positions[at + 2]);
  return welder.positions;
}
