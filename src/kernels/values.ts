// The values that flow between nodes: plain data, with lengths in millimetres.

import type { Box, CoarseMap, Kept, Lattice, Material, Meaning, Term, Vec3 } from './terms.ts';

export type * from './terms.ts';

export interface Points {
  readonly kind: 'points';
  /** x, y, z of each point. */
  readonly positions: Float64Array;
  /** The volume of the shape that it was clipped to. */
  readonly shapeVolume?: number;
}

export interface Mesh {
  readonly kind: 'mesh';
  readonly positions: Float64Array;
  /** Three vertex indices a triangle, counter-clockwise seen from outside. */
  readonly triangles: Uint32Array;
  /** Two vertex indices a strut: a line of no thickness, such as a beam of a lattice. A mesh may have only these. */
  readonly struts?: Uint32Array;
  /** The volume of the shape that it was clipped to, or that it fills. */
  readonly shapeVolume?: number;
  /** A measure at each vertex, shown as colour; NaN where there is none. */
  readonly scalar?: { readonly name: string; readonly unit: string; readonly values: Float32Array };
}

export type Surface = Points | Mesh;

/** What a mesh knows of its own topology, once it is welded. */
export interface MeshSurvey {
  readonly kind: 'mesh';
  /** Pieces, loops and cavities. */
  readonly betti: Vec3;
  /** Whether it has no rim, and so an inside. */
  readonly closed: boolean;
  readonly hasStruts: boolean;
  /** The width of the smallest hole that has a rim of its own. */
  readonly leastHole: number | null;
  /** For a surface that was traced through a cloud: the least feature that the cloud shows. */
  readonly leastFeature?: number;
}

/** What a cloud knows of its own sampling. */
export interface CloudSurvey {
  readonly kind: 'cloud';
  /** The median distance between neighbours: the side of the square of surface that each point stands for. */
  readonly spacing: number;
  /** The same from place to place. */
  readonly local: CoarseMap;
  /** Whether neighbours lie in lines: in rows, whose gap is then the spacing, or in others such as struts. */
  readonly lines: 'rows' | 'other' | null;
  /** How far the points typically lie off a smooth patch through their neighbours. */
  readonly scatter: number;
  /** Why that is much: noise, two sheets that lie as close as the points do, or folds that are as tight. */
  readonly roughness: 'noise' | 'two-sheets' | 'folds' | null;
  /** The few points that lie far from all others: how many, the farthest, and the longest side without them. */
  readonly strays: { readonly count: number; readonly place: Vec3; readonly coreSide: number } | null;
  /** The points themselves, from the first corner of their box, unless they are very many. */
  readonly points?: Float32Array;
  /** Set when the points have been smoothed. */
  readonly isSmoothed?: true;
  /** Set when distances were measured to patches between the points. */
  readonly patched?: PointVerdict;
}

/** What the verdict read from a cloud's bare points. */
export interface PointVerdict {
  readonly pores: number;
  readonly isSound: boolean;
  readonly evidence: Evidence;
  /** The unit of the sampling from place to place. A pore is born by `along` units, and shuts after `ceiling`. */
  readonly units: CoarseMap;
  readonly along: number;
  readonly ceiling: number;
}

/** What a field was made from, for scale-free figures and for advice on resolution. See also geometry/meaning.ts. */
export interface Provenance extends Meaning {
  readonly surfaceBox: Box;
  /** Null when distances were measured to triangles. */
  readonly points: number | null;
  /** The spacing of each lattice that the field has passed through. */
  readonly steps: { readonly distance?: number; readonly control?: number; readonly sample?: number };
  readonly survey?: MeshSurvey | CloudSurvey;
  /** The volume of the shape that the part fills, where one is known. */
  readonly shapeVolume?: number;
}

export interface Grid extends Lattice {
  readonly kind: 'grid';
  /** All finite. */
  readonly values: Float32Array;
  /** The same samples as a file held them, present only when float32 rounds them. */
  readonly precise?: Float64Array;
  readonly material?: Material;
  readonly provenance?: Provenance;
}

/** A uniform cubic B-spline over `box`: an axis of n controls has n − 3 spans. */
export interface Spline {
  readonly kind: 'spline';
  readonly shape: Vec3;
  readonly box: Box;
  readonly controls: Float32Array;
  readonly material?: Material;
  readonly provenance?: Provenance;
}

/** Which pieces of a solid are crumbs, and whether its cavities are filled. The largest piece always stays. */
export interface Tidying {
  /** A crumb has less than this share of the largest piece's volume, */
  readonly leastPiece: number;
  /** or no more material than this volume of the shape has, */
  readonly cell?: number;
  /** and in any case less than this volume. */
  readonly spared?: number;
  readonly fillCavities: boolean;
}

/** What is measured on a finished solid. */
export interface Figures {
  readonly construction: Construction;
  /** Pieces, loops and cavities, on the samples of its field. */
  readonly betti: Vec3;
  readonly volume: number;
  readonly bounds: Box;
  /** The volume of its smallest piece. */
  readonly leastPiece: number;
  readonly crumbs: number;
  /** The share of the material that went with them. */
  readonly crumbShare: number;
  readonly cavitiesFilled: number;
}

/**
 * A field that is worked out wherever it is needed, so a part of any size takes little memory. Its lattice is the one
 * that it is meshed and checked on, and has a void border.
 */
export interface Implicit extends Lattice {
  readonly kind: 'implicit';
  readonly body: Term;
  /** The shape that the body is cut to. */
  readonly outline: Term;
  /** The outline's box. Lattices start at its first corner, and are graded or bent across it. */
  readonly frame: Box;
  /** False for a lattice alone, whose frame is only for show. */
  readonly isBounded: boolean;
  /** What is done to its solid at any level. */
  readonly tidying?: Tidying;
  /** Its solid at one level, once that is settled. */
  readonly kept?: Kept & { readonly figures: Figures };
  readonly provenance: Provenance;
}

/** A function f whose sheet is the solid f ≤ c. */
export type Field = Grid | Spline | Implicit;

/** `vertex`: values on vertices, a 6-connected solid. `cell`: values on voxels, a 26-connected solid. */
export type Construction = 'vertex' | 'cell';

/** The places where f ≤ c. */
export interface Sublevel<F extends Field = Field> {
  readonly field: F;
  readonly c: number;
  readonly construction: Construction;
}

/** A finished part. It is not empty, its crumbs are gone from its field, and every consumer sees the same figures. */
export interface Solid<F extends Grid | Implicit = Grid | Implicit> extends Sublevel<F>, Figures {
  readonly kind: 'solid';
  /** What is done to it at any other level. */
  readonly tidying?: Tidying;
  /** What its wall was chosen for. */
  readonly wish?: Wish;
  /** Where it stands in for a mesh that is too large to hold: that mesh, and how far it may be simplified. */
  readonly surface?: SurfaceFigures & { readonly tolerance?: number };
}

/** What is measured on the mesh of a solid. */
export interface SurfaceFigures {
  readonly vertices: number;
  readonly triangles: number;
  readonly volume: number;
  readonly area: number;
  readonly box: Box;
  /** How far its vertices were set outward, so that its flat triangles enclose the volume of the curved wall. */
  readonly swell: number;
}

/** How the solid f ≤ c grows with c, so that a new c needs no pass over the grid. */
export interface Growth {
  readonly least: number;
  readonly greatest: number;
  /** The solid's volume at evenly spaced c from `least` to `greatest`. */
  readonly volumes: Float64Array;
  /** For each axis, the least value on each plane of samples across it. */
  readonly planeMinima: readonly [Float32Array, Float32Array, Float32Array];
}

/** Persistence pairs of non-zero length, as parallel arrays. */
export interface Pairs {
  readonly dimension: Uint8Array;
  readonly birth: Float64Array;
  /** Infinity for the one piece that never dies. */
  readonly death: Float64Array;
  /** The index of the sample at which each pair is born. */
  readonly birthSample: Int32Array;
  /** The same for its death, or −1. */
  readonly deathSample: Int32Array;
}

export interface Diagram extends Lattice, Pairs {
  readonly kind: 'diagram';
  readonly construction: Construction;
  readonly growth: Growth;
  readonly provenance?: Provenance;
  /** The scan that it was taken of, whose grey levels tell no lengths. */
  readonly scan?: Grid;
}

/**
 * What a pair stands for. Pieces have dimension 0, cavities dimension 2; the rest are loops. A bridge joins rims that
 * lie so close that they touch before the wall is whole; noise comes later.
 */
export const Role = { piece: 0, pore: 1, pinhole: 2, noise: 3, cavity: 4, bridge: 5 } as const;

/**
 * `exact`: checked against the surface's own topology. `sampled`: holds for features wider than the least one.
 * `estimate`: the evidence disagrees.
 */
export type Certainty = 'exact' | 'sampled' | 'estimate';

/** Where the evidence disagrees, and for how many loops. */
export interface Doubt {
  readonly about:
    | 'lost pores'
    | 'pieces'
    | 'contacts'
    | 'hole sizes'
    | 'sheet'
    | 'smoothing'
    | 'grid'
    | 'source'
    | 'rule';
  readonly count: number;
}

/** What a range rests on. */
export interface Evidence {
  readonly certainty: Certainty;
  /** For `sampled`: a hole or a gap narrower than this is not seen. */
  readonly leastFeature: number | null;
  readonly doubt: Doubt | null;
  /** The pieces and the sealed cavities of the surface itself. */
  readonly pieces: number;
  readonly cavities: number;
  /** Set when no hole stands out of the sampling, and the pores are merely the longer-lived loops. */
  readonly isGuess?: true;
  /** Set when the points lie in scan lines. */
  readonly inLines?: true;
}

/** The thresholds on c read from a diagram. The wall is about 2c. */
export interface Range {
  readonly kind: 'range';
  readonly diagram: Diagram;
  /** The `Role` of each pair of the diagram. */
  readonly roles: Uint8Array;
  /** The pores, and the pairs that outlive cMin or else the trade: the few that matter at any c from there on. */
  readonly lasting: Uint32Array;
  readonly status: 'clean' | 'no-pores' | 'no-clean-range';
  /** For a mesh this is its own count, and so includes any that are too narrow to be in the diagram. */
  readonly pores: number;
  /** Where the last pinhole has closed; null when no clean range exists. */
  readonly cMin: number | null;
  /** Where a closed surface's very last hole shuts, if after cMin. That makes a cavity, and ends no loop. */
  readonly cSealed?: number;
  /** Where the first pore shuts. */
  readonly cMax1: number | null;
  /** Where the last pore shuts. */
  readonly cMax2: number | null;
  /** Where the stretch free of other loops ends and walls begin to touch. It is cMin when there are bridges. */
  readonly cTouch: number | null;
  /** With no clean range: the c with the fewest faults, and what it costs. */
  readonly trade: { readonly c: number; readonly pinholesLeft: number; readonly poresClosed: number } | null;
  /** For a filled part. Its thresholds are those of the lattice's inner pores, since loops along a cut come and go. */
  readonly part?: {
    /** Before it is settled at any level. */
    readonly field: Implicit;
    readonly c: number;
    /** Of the whole part at that level. */
    readonly betti: Vec3;
    /** The levels at which evenly spaced shares of the shape are solid, from none of it to all. */
    readonly quantiles: Float32Array;
    /** False when the diagram is that of some representative cells. */
    readonly isWhole: boolean;
  };
  /** Without it, the range is an estimate. */
  readonly evidence?: Evidence;
}

/** What was asked of a wall, before the range had its say. */
export interface Wish {
  /** Null when nothing was aimed at. */
  readonly aim: { readonly at: 'volume' | 'porosity' | 'level'; readonly value: number } | null;
  readonly leastWall: number | null;
  readonly leastPore: number | null;
}

export interface Scalar {
  readonly kind: 'number';
  readonly value: number;
  /** For a c chosen from a diagram: its construction, which a mesh must follow to have the reported topology. */
  readonly construction?: Construction;
  /** For the c of a repaired field: what holds of that solid, where the diagram tells only of the plain one. */
  readonly held?: Readonly<Record<'volumeRatio' | 'porosity' | 'pinholesLeft' | 'poresClosed' | 'changed', number>>;
  /** For the same: the diameter of each of its throats. */
  readonly throats?: Float64Array;
  /** For a c chosen within a range. */
  readonly wish?: Wish;
  /** The pieces, loops and cavities that were counted at this c. */
  readonly betti?: Vec3;
}

/** A sheet cut into layers. Contours and images are traced from the field a layer at a time, so exports stream. */
export interface Slices extends Sublevel {
  readonly kind: 'slices';
  /** The sheet's bounds. Layer i spans `layerHeight` upward from `box.min[2] + i * layerHeight`; it is cut half way. */
  readonly box: Box;
  readonly layerHeight: number;
  /** Samples along the longest side of the field's box. */
  readonly resolution: number;
  /** The solid area of each layer. */
  readonly areas: Float64Array;
  /** Those that came with its c. */
  readonly betti?: Vec3;
}

export interface Column {
  readonly name: string;
  readonly unit?: string;
  readonly values: Float64Array | readonly string[];
}

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  /** How to draw it: the first column against each of the others. */
  readonly plot?: 'line' | 'log-line' | 'histogram';
  /** A value of the first column to point out in the plot. */
  readonly mark?: { readonly name: string; readonly at: number };
}

export type Value = Points | Mesh | Grid | Spline | Implicit | Solid | Diagram | Range | Scalar | Slices | Table;
export type Kind = Value['kind'];
export type ValueOf<K extends Kind> = Extract<Value, { kind: K }>;
