// What the page and the rendering worker say to each other.

import type { Box, Field, Surface } from '../../../kernels/values.ts';
import type { Camera } from '../drawing/camera.ts';
import type { ColourScale } from '../drawing/colour-scale.ts';
import type { Cut } from '../drawing/frame.ts';
import type { Size } from '../drawing/pen.ts';

export type Model = Field | Surface;

export const isSurface = (model: Model): model is Surface => 'positions' in model;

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
