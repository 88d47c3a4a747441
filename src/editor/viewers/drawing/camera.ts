// An orthographic camera with z up. Its lengths are in radii of the part, from the part's centre: so one camera suits
// several parts, and a part far from the origin loses no precision.

import { diagonalOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import { dot } from '../../../kernels/geometry/vectors.ts';
import type { Box, Vec3 } from '../../../kernels/values.ts';
import type { Size } from './pen.ts';

export interface Camera {
  readonly yaw: number;
  readonly pitch: number;
  readonly zoom: number;
  readonly target: Vec3;
}

export const HOME: Camera = { yaw: 0.62, pitch: 0.45, zoom: 1, target: [0, 0, 0] };

/** The screen's axes in space; `toward` points at the viewer. */
export function basisOf({ yaw, pitch }: Camera): { right: Vec3; up: Vec3; toward: Vec3 } {
  const [cy, sy, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  return { right: [-sy, cy, 0], up: [-sp * cy, -sp * sy, cp], toward: [cp * cy, cp * sy, sp] };
}

export function radiusOf(bounds: Box): number {
  return diagonalOf(bounds) / 2 || 1;
}

/** A place in millimetres, as the camera measures it. */
export function inRadii(bounds: Box, place: Vec3): Vec3 {
  return vec3((axis) => (place[axis] - (bounds.min[axis] + bounds.max[axis]) / 2) / radiusOf(bounds));
}

export function pixelsPerRadius(camera: Camera, { width, height }: Size): number {
  return (camera.zoom * Math.min(width, height)) / 2;
}

/** Where a place in radii appears, in pixels from the top left. */
export function project(camera: Camera, size: Size, place: Vec3): [x: number, y: number] {
  const { right, up } = basisOf(camera);
  const offset = vec3((axis) => (place[axis] - camera.target[axis]) * pixelsPerRadius(camera, size));
  return [size.width / 2 + dot(offset, right), size.height / 2 - dot(offset, up)];
}

export function orbited(camera: Camera, dx: number, dy: number): Camera {
  const pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.pitch + dy / 120));
  return { ...camera, yaw: camera.yaw - dx / 120, pitch };
}

export function panned(camera: Camera, size: Size, dx: number, dy: number): Camera {
  const { right, up } = basisOf(camera);
  const scale = pixelsPerRadius(camera, size);
  return { ...camera, target: vec3((axis) => camera.target[axis] + (dy * up[axis] - dx * right[axis]) / scale) };
}

/** Zooms so that what lies at pixel (x, y) stays there. */
export function zoomed(camera: Camera, size: Size, factor: number, x: number, y: number): Camera {
  const [dx, dy] = [x - size.width / 2, y - size.height / 2];
  const zoom = Math.max(0.25, Math.min(200, camera.zoom * factor));
  return panned({ ...panned(camera, size, -dx, -dy), zoom }, size, dx, dy);
}
