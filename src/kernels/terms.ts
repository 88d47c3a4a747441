// Places in space, and the terms that a field over them is built from.

export type Vec3 = readonly [number, number, number];

export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

/** Nodes along x, y and z, the first at `box.min` and the last at `box.max`. In arrays, x runs fastest. */
export interface Lattice {
  readonly shape: Vec3;
  readonly box: Box;
}

/** A quantity that varies slowly in space, on a coarse lattice. */
export interface CoarseMap extends Lattice {
  readonly values: Float32Array;
}

/** For a volume from a file: in a scan the high values are material, and of any other that is not known. */
export type Material = 'high' | 'unknown';

/** How a field's values differ from the distance to a surface. */
export interface Meaning {
  /** Set when the field is negative inside a closed surface: f ≤ c is then that solid, grown by c. */
  readonly signed?: true;
  /** Set when a scan's values grow in it, so that c is no length. */
  readonly isUnitless?: true;
  /** For a graded field: what the distance has been divided by. */
  readonly factor?: CoarseMap;
}

/** One period of a lattice's distance, whose last samples repeat its first. */
export interface CellTerm extends Lattice {
  readonly op: 'cell';
  readonly values: Float32Array;
  /** A sheet's and a network's values are signed. A sheet takes their size, after interpolating. */
  readonly form: 'sheet' | 'network' | 'struts';
  /** The size of a cell. A foam's period holds several. */
  readonly cell: Vec3;
  readonly mapping: 'straight' | 'graded' | 'cylindrical';
  /** For a graded lattice: the cell's size at the top of the part, over that at its bottom. */
  readonly ratio: number;
}

/** A field that is known by its samples. */
export interface GridTerm extends Lattice, Meaning {
  readonly material?: Material;
  readonly op: 'grid';
  readonly values: Float32Array;
  /** For values that are no plain distances, and so are not bounded by the part's size: twice the largest in size. */
  readonly bound?: number;
}

/** A user's formula, as a table across the frame that it was last put in. */
export interface FormulaTerm extends CoarseMap {
  readonly op: 'formula';
  readonly text: string;
  /** What its variables f and t read. */
  readonly follows?: Term;
}

/** What is left of a term at the level `c`, once crumbs are removed and cavities filled: rows of bits, with a void border. */
export interface Kept extends Lattice {
  readonly c: number;
  readonly bits: Uint32Array;
  readonly isFilled: boolean;
}

/** How an implicit field is made. Each term grows with c, unless it is held by `fixed` or is a skin. */
export type Term =
  | CellTerm
  | GridTerm
  | { readonly op: 'box' | 'cylinder' | 'sphere'; readonly box: Box }
  /** A wall is held at its level, but can still be graded. */
  | { readonly op: 'fixed'; readonly of: Term; readonly level: number; readonly isWall?: true }
  | { readonly op: 'skin'; readonly of: Term; readonly thickness: number; readonly hasOpenEnds: boolean }
  /** The offset of `of` by c times a factor. */
  | { readonly op: 'grade'; readonly of: Term; readonly by: FormulaTerm }
  /** `of` in a frame of its own. `inward` is three rows of four, and takes a place there; `scale` brings lengths back. */
  | {
      readonly op: 'remap';
      readonly of: Term;
      readonly frame: Box;
      readonly inward: readonly number[];
      readonly scale: number;
    }
  /** The bits say nothing of what lies outside `within`. */
  | { readonly op: 'kept'; readonly of: Term; readonly kept: Kept; readonly within?: Term }
  | { readonly op: 'union' | 'intersection' | 'difference'; readonly a: Term; readonly b: Term }
  /** From a to b between two values of `by`. */
  | {
      readonly op: 'blend';
      readonly a: Term;
      readonly b: Term;
      readonly by: FormulaTerm;
      readonly from: number;
      readonly to: number;
    };
