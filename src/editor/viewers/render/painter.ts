// What the painters of fields and of surfaces have in common.

import type { DrawConfig, Regl, Texture2D } from 'regl';
import type { Box } from '../../../kernels/values.ts';
import { basisOf, inRadii, pixelsPerRadius } from '../drawing/camera.ts';
import { placeIn } from '../drawing/frame.ts';
import { rgbOf, RAMP } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';
import type { Picture, Shot } from './shot.ts';

/** One drawing of a shot, at a size of its own. */
export interface Pass extends Size {
  readonly shot: Shot;
  /** How many steps to draw in, so that the work can be dropped between them. */
  readonly steps: number;
  /** Whether speed matters more than showing all. */
  readonly hasty: boolean;
}

/** Draws one model into the framebuffer that is bound while each step is taken. */
export interface Painter {
  describe(shot: Shot): Pick<Picture, 'bounds' | 'boxed' | 'colours' | 'caveat'>;
  paint(pass: Pass): Iterable<void>;
  destroy(): void;
}

export type Uniforms = Record<string, number | readonly number[] | Texture2D>;

export const COMMON_GLSL = /* glsl */ `
precision highp float;
uniform vec3 right, up, toward, target, cutAt, cutSide;
uniform vec2 halfSpan;
const vec3 WALL = vec3(0.42, 0.60, 0.84);
const vec3 CUT_FACE = vec3(0.98, 0.50, 0.20);

// How far inside the part that is cut away a point lies; negative outside it.
float cutDepth(vec3 p) {
  vec3 depths = (p - cutAt) * cutSide + 1e3 * (1.0 - abs(cutSide));
  return cutSide == vec3(0.0) ? -1e3 : min(depths.x, min(depths.y, depths.z));
}

// The lamps move with the camera, so no side of the part is ever dark.
vec3 lampDirection() {
  return normalize(0.6 * up - 0.48 * right + 0.85 * toward);
}

vec3 lit(vec3 colour, vec3 normal, float openness) {
  vec3 key = lampDirection();
  float direct = 0.72 * max(dot(normal, key), 0.0) + 0.12 * max(dot(normal, normalize(right + 0.6 * toward)), 0.0);
  float ambient = 0.22 + 0.10 * dot(normal, up);
  float gloss = 0.13 * pow(max(dot(normal, normalize(key + toward)), 0.0), 36.0);
  return pow((colour * (ambient + direct) + gloss) * openness, vec3(1.0 / 2.2));
}
`;

export const RAMP_GLSL = /* glsl */ `
uniform sampler2D ramp;
vec3 ramped(float t) {
  return texture2D(ramp, vec2((clamp(t, 0.0, 1.0) * ${RAMP.length - 1}.0 + 0.5) / ${RAMP.length}.0, 0.5)).rgb;
}
`;

/** Covers the viewport, giving each pixel its place from −1 to 1 as `screen`. */
export const SCREEN: DrawConfig = {
  vert: 'attribute vec2 corner; varying vec2 screen; void main() { gl_Position = vec4(screen = corner, 0.0, 1.0); }',
  attributes: { corner: [-1, -1, 3, -1, -1, 3] },
  count: 3,
  depth: { enable: false },
};

export function rampTexture(regl: Regl): Texture2D {
  const data = Uint8Array.from(RAMP.flatMap((colour) => [...rgbOf(colour), 255]));
  return regl.texture({ width: RAMP.length, height: 1, data, min: 'linear', mag: 'linear' });
}

/** The values for `COMMON_GLSL`. */
export function commonUniforms(shot: Shot, bounds: Box): Uniforms {
  const scale = 2 * pixelsPerRadius(shot.camera, shot);
  return {
    ...basisOf(shot.camera),
    target: shot.camera.target,
    halfSpan: [shot.width / scale, shot.height / scale],
    cutAt: inRadii(bounds, placeIn(bounds, shot.cut.at)),
    cutSide: shot.cut.side,
  };
}

export type Command = (uniforms: Uniforms, rest?: object) => void;

const commands = new WeakMap<Regl, Map<DrawConfig, Command>>();

/** A draw call, compiled once a context, that takes every uniform its shaders declare by name. */
export function commandOf(regl: Regl, config: DrawConfig): Command {
  const compiled = commands.get(regl) ?? new Map<DrawConfig, Command>();
  commands.set(regl, compiled);
  let command = compiled.get(config);
  if (!command) {
    const source = [config.vert, config.frag].filter((shader) => typeof shader === 'string').join('');
    const declared = [...source.matchAll(/uniform \w+ ([^;]+);/g)];
    const names = declared.flatMap(([, list]) => list.split(', '));
    const draw = regl({ ...config, uniforms: Object.fromEntries(names.map((name) => [name, given(name)])) });
    command = (uniforms, rest) => draw({ ...uniforms, ...rest });
    compiled.set(config, command);
  }
  return command;
}

/** A setting of a draw call that comes with each call. */
export function given<T = never>(name: string): (context: unknown, settings: object) => T {
  return (_, settings) => (settings as Record<string, T>)[name];
}
