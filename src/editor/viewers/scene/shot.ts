// What the page and the rendering worker say to each other.
import { longestSide, vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Box, Field, Surface, Vec3 } from '../../../kernels/values.ts';
import type { Camera, Size } from './camera.ts';
import type { ColourScale } from './colour-scale.ts';

export type Model = Field | Surface;

/** Takes away what lies beyond a point along each axis that has a side: one axis cuts a plane, three a corner. */
export interface Cut {
  /** In fractions of the part's bounds. */
  readonly at: Vec3;
  /** 1 or −1 for the side that goes, 0 for an axis that does not count. */
  readonly side: Vec3;
}

export const NO_CUT: Cut = { at: [0.5, 0.5, 0.5], side: [0, 0, 0] };

/** One picture of a model. */
export interface Shot extends Size {
  readonly camera: Camera;
  readonly cut: Cut;
  /** A field shows as its sheet at this level, or without one as its values on the cut plane. */
  readonly c?: number;
  /** For a mesh's measure, in place of its own. */
  readonly colours?: ColourScale;
}

export interface Picture {
  readonly shot: Shot;
  /** Transparent around the model. It may have more or fewer pixels than the shot. */
  readonly image: ImageBitmap;
  /** Whether a better one follows. */
  readonly draft: boolean;
  readonly bounds: Box;
  /** Whether the bounds should be outlined. */
  readonly boxed?: boolean;
  readonly colours?: ColourScale;
  /** How the picture falls short of the data. */
  readonly caveat?: string;
}

export type Request =
  | { readonly type: 'load'; readonly model: number; readonly value: Model }
  | { readonly type: 'drop'; readonly model: number }
  | { readonly type: 'close'; readonly view: number }
  | {
      readonly type: 'show';
      readonly view: number;
      readonly serial: number;
      readonly model: number;
      readonly shot: Shot;
      /** Skip the drafts. */
      readonly best: boolean;
    };

export type Outcome = Picture | { readonly error: string };

export interface Reply {
  readonly view: number;
  readonly serial: number;
  readonly outcome: Outcome;
}

/** The box that frames a field's sheet. It does not depend on c, so the picture holds still as the wall grows. */
export function sheetFrame({ box, provenance }: Pick<Field, 'box' | 'provenance'>): Box {
  const core = provenance?.surfaceBox;
  if (!core) return box;
  const margin = longestSide(core) / 30;
  return { min: vec3((axis) => core.min[axis] - margin), max: vec3((axis) => core.max[axis] + margin) };
}

export function fractionsIn({ min, max }: Box, place: Vec3): Vec3 {
  return vec3((axis) => (place[axis] - min[axis]) / (max[axis] - min[axis] || 1));
}

export function placeIn({ min, max }: Box, fractions: Vec3): Vec3 {
  return vec3((axis) => min[axis] + fractions[axis] * (max[axis] - min[axis]));
}
