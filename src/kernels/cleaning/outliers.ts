import { Patch } from '../clouds/patch.ts';
import { PointTree } from '../clouds/point-tree.ts';
import { keptPoints } from '../geometry/kept-points.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { medianOf } from '../support/sorted.ts';
import { counted } from '../support/text.ts';
import { welded } from '../triangles/welder.ts';

/** A point this many standard deviations off is a suspect. Strays hide each other, so suspects shape no patch. */
const SUSPECT = 1.5;
const ROUNDS = 3;
/** Beside a crease or a rim the nearest patch may be the wrong one, so a suspect is tried on a few. */
const TRIES = 3;
/** An offset under this share of a patch's radius is never a fault. */
const HARMLESS = 0.08;
/** Points that scatter more than this share of it form no surface. */
const SHAPELESS = 0.1;
/** A point on such a patch is a suspect if the patch is this many times as wide as usual, and at the next dust. */
const WIDE = 1.1;
const SPARSE = 2.5;

/** How each point stands to the patch around its nearest neighbour, fitted without it. */
class Survey {
  readonly #tree: PointTree;
  readonly #patch: Patch;
  readonly #gaps: Float32Array;
  readonly #radii: Float32Array;
  readonly #offsets: Float32Array;
  readonly #scatters: Float32Array;
  readonly #usualRadius: number;
  readonly #usualScatter: number;
  readonly #dust: Uint8Array;

  constructor(tree: PointTree, progress: Progress) {
    const perPoint = () => new Float32Array(tree.origins.length);
    [this.#gaps, this.#radii, this.#offsets, this.#scatters] = [perPoint(), perPoint(), perPoint(), perPoint()];
    this.#tree = tree;
    this.#patch = new Patch(tree.positions);
    this.examine(() => true, 1, progress);
    this.#usualRadius = medianOf(this.#radii.toSorted());
    this.#usualScatter = medianOf(this.#scatters.toSorted());
    this.#dust = this.#findDust(progress);
  }

  /** Marks sparse points that form no surface. Some seem to by chance, so each goes by most of its neighbours. */
  #findDust(progress: Progress): Uint8Array {
    const tree = this.#tree;
    return tree.hidden.map((_, i) => {
      if (i % 512 === 0) progress(1);
      if (this.#radii[i] <= SPARSE * this.#usualRadius) return 0;
      tree.search(i);
      return Number(2 * tree.nearest.filter((near) => this.#shapeless(near, SPARSE)).length > tree.nearest.length);
    });
  }

  /** Looks afresh at some points, each by whichever of the patches around its `tries` nearest suits it best. */
  examine(chosen: (point: number) => boolean, tries: number, progress: Progress): void {
    const tree = this.#tree;
    const { nearest, squared, hidden } = tree;
    const centres = new Uint32Array(tries);
    for (let i = 0; i < hidden.length; i++) {
      if (i % 512 === 0) progress(i / hidden.length);
      if (!chosen(i)) continue;
      hidden[i]++;
      tree.search(i);
      this.#gaps[i] = Math.sqrt(squared[0]);
      for (let n = 0; n < tries; n++) centres[n] = nearest[n];
      for (let n = 0; n < tries; n++) {
        // Without its centre too, or two strays side by side would vouch for each other.
        hidden[centres[n]]++;
        tree.search(centres[n]);
        hidden[centres[n]]--;
        const radius = Math.sqrt(squared[squared.length - 1]);
        if (radius === 0 || radius === Infinity) break;
        this.#patch.fit(nearest, radius);
        const offset = this.#patch.offsetOf(i);
        if (n > 0 && offset >= this.#offsets[i]) continue;
        this.#radii[i] = radius;
        this.#offsets[i] = offset;
        this.#scatters[i] = this.#patch.scatter;
      }
      hidden[i]--;
    }
  }

  strays(point: number, tolerance: number): boolean {
    const [radius, scatter] = [this.#radii[point], this.#scatters[point]];
    return (
      this.#offsets[point] > Math.max(HARMLESS * radius, tolerance * Math.max(scatter, this.#usualScatter)) ||
      this.#gaps[point] > Math.max(radius, this.#usualRadius) ||
      this.#dust[point] === 1
    );
  }

  suspects(point: number, tolerance: number): boolean {
    return this.strays(point, Math.min(SUSPECT, tolerance)) || this.#shapeless(point, WIDE);
  }

  /** Whether a point's patch is `times` as wide as usual, and is no surface. */
  #shapeless(point: number, times: number): boolean {
    const radius = this.#radii[point];
    return radius > times * this.#usualRadius && this.#scatters[point] > SHAPELESS * radius;
  }
}

/** A cloud without the points that lie off its surface by more than `tolerance` times the scatter there. */
export function withoutOutliers(
  positions: Float64Array,
  neighbours: number,
  tolerance: number,
  progress: Progress,
): Float64Array {
  // Copies of a point would vouch for each other, as a scanner's no-return points at the origin do. So each place counts once.
  const { distinct, places } = welded(positions, progress);
  const count = distinct.length / 3;
  if (count < neighbours + 2) {
    throw new InputError(
      `With ${counted(count, count < places.length ? 'distinct point' : 'point')} there is no surface to judge by. Give at least ${neighbours + 2}.`,
    );
  }
  const tree = new PointTree(distinct, neighbours, part(progress, 0, 0.1));
  const { hidden, origins } = tree;
  const survey = new Survey(tree, part(progress, 0.1, 0.7));
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 0; i < hidden.length; i++) hidden[i] = Number(survey.suspects(i, tolerance));
    survey.examine((i) => hidden[i] === 1, TRIES, part(progress, 0.7 + 0.1 * round, 0.8 + 0.1 * round));
  }
  const strays = new Uint8Array(origins.length);
  for (let i = 0; i < origins.length; i++) strays[origins[i]] = Number(survey.strays(i, tolerance));
  return keptPoints(positions, (i) => strays[places[i]] === 0);
}
