/** Union-find. A set is named by its least member. */
export class DisjointSets {
  #parents = new Int32Array();

  constructor(count = 0) {
    this.reserve(count);
  }

  /** Makes room for the members below `count`. The new ones are each alone. */
  reserve(count: number): void {
    const before = this.#parents;
    if (count <= before.length) return;
    const parents = (this.#parents = new Int32Array(Math.max(count, 2 * before.length)));
    parents.set(before);
    for (let i = before.length; i < parents.length; i++) parents[i] = i;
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
