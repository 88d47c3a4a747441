// How the results are being looked at. All views share one look, which is what links them.

import { positionOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Fault } from '../../../kernels/printing/survey.ts';
import type { Diagram, Field, Vec3 } from '../../../kernels/values.ts';
import { basisOf, type Camera, HOME, inRadii } from '../drawing/camera.ts';
import { type Cut, fractionsIn, NO_CUT, sheetFrame } from '../drawing/frame.ts';

/** A place in the part, and the pair that was picked for it in a diagram. */
export interface Mark {
  readonly diagram?: Diagram;
  readonly pair?: number;
  readonly place: Vec3;
}

export interface Look {
  readonly camera: Camera;
  readonly cutaway: Cut;
  /** The plane on which a field's values are shown. */
  readonly plane: Cut;
  readonly planeCamera: Camera;
  readonly layerCamera: Camera;
  /** Where the layer on show lies, as a fraction of the sheet's frame. */
  readonly height: number;
  /** A level c shown in place of the chosen one. */
  readonly preview?: number;
  readonly mark?: Mark;
  /** The resin image shown in place of the contours, and the finding picked in it. */
  readonly image?: { readonly layer: number; readonly fault?: Fault };
}

/** Looks straight along an axis, with a cube's face nearly filling the view. */
export function facing(axis: number): Camera {
  return { ...HOME, yaw: axis === 0 ? 0 : -Math.PI / 2, pitch: axis === 2 ? Math.PI / 2 : 0, zoom: 1.45 };
}

export const FIRST_LOOK: Look = {
  camera: HOME,
  cutaway: NO_CUT,
  plane: { ...NO_CUT, side: [0, 0, 1] },
  planeCamera: facing(2),
  layerCamera: { ...facing(2), zoom: 1 },
  height: 0.5,
};

/** Asks whoever holds the look to change it. */
export function changeLook(from: Element, change: Partial<Look>): void {
  from.dispatchEvent(new CustomEvent('look', { detail: change, bubbles: true, composed: true }));
}

/** The sides of a cut that opens toward the camera, on the given axes. */
export function sidesFacing(camera: Camera, axes: readonly number[]): Vec3 {
  const { toward } = basisOf(camera);
  return vec3((axis) => (axes.includes(axis) ? Math.sign(toward[axis]) || 1 : 0));
}

/** Marks a place, and cuts the part open down to it. */
export function markingPlace({ camera }: Look, part: Pick<Field, 'box' | 'provenance'>, place: Vec3): Partial<Look> {
  const frame = sheetFrame(part);
  const at = fractionsIn(frame, place);
  return {
    mark: { place },
    camera: { ...camera, zoom: Math.max(camera.zoom, 2.5), target: inRadii(frame, place) },
    cutaway: { at, side: sidesFacing(camera, [0, 1, 2]) },
    height: at[2],
    image: undefined,
  };
}

/** Marks where a pair's hole fills or its piece appears. */
export function marking(look: Look, diagram: Diagram, pair: number): Partial<Look> {
  const fills = diagram.dimension[pair] > 0 && diagram.deathSample[pair] >= 0;
  const place = positionOf(diagram, (fills ? diagram.deathSample : diagram.birthSample)[pair]);
  return { ...markingPlace(look, diagram, place), mark: { diagram, pair, place } };
}

export function unmarking({ camera }: Look): Partial<Look> {
  return { mark: undefined, cutaway: NO_CUT, camera: { ...camera, zoom: HOME.zoom, target: HOME.target } };
}
