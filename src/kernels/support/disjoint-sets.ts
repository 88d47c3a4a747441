/** Union-find. A set is named by its least member. */
export class DisjointSets {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count);
    for (let i = 0; i < count; i++) this.#parents[i] = i;
  }

  rootOf(member: number): number {
    const parents = this.#parents;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  /** Returns whether they were apart. */
  join(a: number, b: number): boolean {
    a = this.rootOf(a);
    b = this.rootOf(b);
    this.#parents[Math.max(a, b)] = Math.min(a, b);
    return a !== b;
  }
}
