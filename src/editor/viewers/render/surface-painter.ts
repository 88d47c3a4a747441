import type { Buffer, DrawConfig, Regl } from 'regl';
import { boundsOf } from '../../../kernels/geometry/lattice.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Box, Surface } from '../../../kernels/values.ts';
import { pixelsPerRadius, radiusOf } from '../drawing/camera.ts';
import { scaleOfMeshes } from '../drawing/colour-scale.ts';
import { placeIn } from '../drawing/frame.ts';
import {
  commandOf,
  COMMON_GLSL,
  commonUniforms,
  given,
  type Painter,
  RAMP_GLSL,
  rampTexture,
  SCREEN,
} from './painter.ts';
import { RIBBON_FLOATS, ribbonsOf } from './ribbons.ts';

const MOST_POINTS = 3_000_000;
/** While a slow device turns a surface, it draws this many of its vertices as dots. */
const HASTY_POINTS = 40_000;
/** Stands in for NaN, which shaders need not keep. */
const UNMEASURED = 1e30;

const PROJECTED = 'vec4(vec2(dot(p - target, right), dot(p - target, up)) / halfSpan, -dot(p, toward) / 1.01, 1.0)';

const VERTEX_GLSL = /* glsl */ `
${COMMON_GLSL}
attribute vec4 vertex;
uniform float dotSize;
uniform vec2 colourRange;
varying vec3 p;
varying vec2 measure;
void main() {
  p = vertex.xyz;
  float share = (vertex.w - colourRange.x) / (colourRange.y - colourRange.x);
  measure = vertex.w > ${UNMEASURED / 2} ? vec2(0.0, 1.0) : vec2(clamp(share, -1.0, 2.0), 0.0);
  gl_Position = ${PROJECTED};
  gl_PointSize = dotSize;
}
`;

const SURFACE_GLSL = /* glsl */ `
${COMMON_GLSL}
${RAMP_GLSL}
varying vec3 p;
varying vec2 measure;
uniform float measured;
vec3 colour(vec3 plain) {
  if (measured == 0.0) return plain;
  return measure.y > 0.0 ? vec3(0.4) : 1.15 * pow(ramped(measure.x), vec3(2.2));
}
`;

const DOTS: DrawConfig = {
  vert: VERTEX_GLSL,
  frag: /* glsl */ `${SURFACE_GLSL}
    void main() {
      vec2 offset = 2.0 * gl_PointCoord - 1.0;
      if (cutDepth(p) > 0.0 || dot(offset, offset) > 1.1) discard;
      gl_FragColor = vec4(lit(colour(WALL), normalize(toward + 0.25 * (offset.x * right - offset.y * up)), 1.35), 1.0);
    }`,
  attributes: { vertex: given('vertices') },
  primitive: 'points',
  framebuffer: given('layer'),
  offset: given('first'),
  count: given('count'),
};

const TRIANGLES: DrawConfig = {
  ...DOTS,
  frag: /* glsl */ `#extension GL_OES_standard_derivatives : enable
    ${SURFACE_GLSL}
    uniform float closed;
    void main() {
      vec3 normal = normalize(cross(normalize(dFdx(p)), normalize(dFdy(p))));
      if (cutDepth(p) > 0.0) discard;
      gl_FragColor = vec4(lit(colour(gl_FrontFacing ? WALL : CUT_FACE), normal, 1.2), 1.0);
      if (gl_FrontFacing || closed == 0.0) return;
      // The inside of a closed mesh shows only through the cut, so it is painted as the face that the cut leaves.
      vec3 rates = toward * cutSide;
      vec3 reaches = mix(vec3(-1e3), (cutAt - p) * cutSide / max(rates, 1e-6), step(1e-6, rates));
      float reach = max(reaches.x, max(reaches.y, reaches.z));
      if (reach < 0.0 || cutDepth(p + reach * toward) < -1e-4) return;
      gl_FragColor = vec4(lit(CUT_FACE, normalize(step(reach, reaches) * cutSide + toward), 1.0), 0.5);
    }`,
  primitive: 'triangles',
  elements: given('triangles'),
};

/** Lines are one pixel wide in most browsers, so each strut is a ribbon that faces the viewer and is lit as a rod. */
const STRUTS: DrawConfig = {
  ...DOTS,
  vert: /* glsl */ `
    ${COMMON_GLSL}
    attribute vec4 vertex;
    attribute vec3 along;
    uniform float strutRadius;
    varying vec3 p, across;
    void main() {
      across = vertex.w * normalize(cross(along, toward) + 1e-6 * right);
      p = vertex.xyz + strutRadius * across;
      gl_Position = ${PROJECTED};
    }`,
  frag: /* glsl */ `
    ${COMMON_GLSL}
    varying vec3 p, across;
    void main() {
      if (cutDepth(p) > 0.0) discard;
      gl_FragColor = vec4(lit(WALL, across + sqrt(max(0.0, 1.0 - dot(across, across))) * toward, 1.3), 1.0);
    }`,
  attributes: {
    vertex: (_: unknown, { ribbons }: { ribbons: Buffer }) => ({ buffer: ribbons, stride: 4 * RIBBON_FLOATS }),
    along: (_: unknown, { ribbons }: { ribbons: Buffer }) => ({
      buffer: ribbons,
      stride: 4 * RIBBON_FLOATS,
      offset: 16,
    }),
  },
  primitive: 'triangles',
};

/** Darkens each pixel by how far its neighbours stand in front of it, which gives even bare points a shape. */
const SHADE: DrawConfig = {
  ...SCREEN,
  frag: /* glsl */ `
    precision highp float;
    varying vec2 screen;
    precision highp sampler2D;
    uniform sampler2D colours, depths;
    uniform vec2 halfSpan;
    void main() {
      vec2 at = 0.5 * screen + 0.5;
      vec4 colour = texture2D(colours, at);
      if (colour.a == 0.0) discard;
      float depth = texture2D(depths, at).r, shade = 0.0;
      for (int i = 0; i < 12; i++) {
        float reach = 0.004 + 0.0005 * float(i * i), turn = float(i) * 2.39996;
        vec2 offset = 0.5 * reach * vec2(cos(turn), sin(turn)) / max(halfSpan, halfSpan / min(halfSpan.x, halfSpan.y) * 0.3);
        // Opposite neighbours cancel on a flat slope.
        vec2 rises = 2.0 * (depth - vec2(texture2D(depths, at + offset).r, texture2D(depths, at - offset).r));
        rises = clamp(rises / (reach * 5.0), -0.5, 1.0);
        shade += clamp(rises.x + rises.y, 0.0, 1.0) / 12.0;
      }
      // Faces of the cut, marked by their alpha, do not lie at the depth that was recorded for them.
      gl_FragColor = vec4(colour.rgb * (colour.a < 0.9 ? 1.0 : (1.0 - 0.7 * shade) * (1.1 - 0.3 * depth)), 1.0);
    }`,
};

/** Up to `most` vertices spread over the surface: x, y and z in radii, and the measure. */
function verticesOf(surface: Surface, bounds: Box, most: number): Float32Array {
  const total = surface.positions.length / 3;
  const count = Math.min(total, most);
  const measures = surface.kind === 'mesh' ? surface.scalar?.values : undefined;
  const [centre, radius] = [placeIn(bounds, [0.5, 0.5, 0.5]), radiusOf(bounds)];
  const vertices = new Float32Array(4 * count);
  for (let i = 0; i < count; i++) {
    // An even stride would pick stripes from points that lie in rows.
    const from = count < total ? Math.floor(((i + ((i * 0.618034) % 1)) * total) / count) : i;
    for (let axis = 0; axis < 3; axis++) {
      vertices[4 * i + axis] = (surface.positions[3 * from + axis] - centre[axis]) / radius;
    }
    const measure = measures?.[from] ?? NaN;
    vertices[4 * i + 3] = Number.isFinite(measure) ? measure : UNMEASURED;
  }
  return vertices;
}

/** Whether each edge is walked as often one way as the other, judged by a checksum that such pairs cancel in. */
function isClosed(triangles: Uint32Array): boolean {
  const hash = (from: number, to: number) =>
    Math.imul(Math.imul(from, 0x9e3779b1) ^ (from >>> 7), (to * 2 + 1) ^ 0x5bd1e994);
  let sum = 0;
  for (let i = 0; i < triangles.length; i++) {
    const [from, to] = [triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1]];
    sum = (sum + hash(from, to) - hash(to, from)) | 0;
  }
  return sum === 0;
}

/** Paints points or a mesh. */
export function surfacePainter(regl: Regl, surface: Surface): Painter {
  const bounds = boundsOf(surface.positions.length > 0 ? surface.positions : [0, 0, 0]);
  const mesh = surface.kind === 'mesh' ? surface : undefined;
  const ownColours = mesh && scaleOfMeshes([mesh]);
  const total = surface.positions.length / 3;
  const [all, few] = [mesh ? total : MOST_POINTS, HASTY_POINTS].map((most) => ({
    count: Math.min(total, most),
    vertices: regl.buffer(verticesOf(surface, bounds, most)),
  }));
  const triangles = mesh?.triangles.length ? regl.elements({ data: mesh.triangles, type: 'uint32' }) : undefined;
  const rods = mesh?.struts && ribbonsOf(mesh, bounds);
  const ribbons = rods && regl.buffer(rods.corners);
  const textures = {
    ramp: rampTexture(regl),
    colours: regl.texture({ radius: 1 }),
    depths: regl.texture({ radius: 1, format: 'depth', type: 'uint32' }),
  };
  const layer = regl.framebuffer({ color: textures.colours, depth: textures.depths as never, stencil: false });
  const closed = Number(mesh !== undefined && isClosed(mesh.triangles));
  const thinned = all.count < total ? `Showing ${figure(all.count)} of ${figure(total)} points` : undefined;
  const caveat = mesh?.scalar?.values.some(Number.isNaN) ? 'Grey: not measured' : (rods?.caveat ?? thinned);
  return {
    describe: (shot) => ({ bounds, colours: ownColours && (shot.colours ?? ownColours), caveat }),
    *paint({ shot, width, height, steps, hasty }) {
      const { count, vertices } = hasty ? few : all;
      const solid = mesh && (triangles ?? rods) && count === total;
      const spacing = (mesh ? 4.5 : 3.4) / Math.sqrt(Math.max(count, 20_000));
      const dotSize = Math.max(1.5, spacing * pixelsPerRadius(shot.camera, { width, height }));
      const { low, high } = shot.colours ?? ownColours ?? { low: 0, high: 1 };
      const measure = { measured: ownColours ? 1 : 0, colourRange: [low, high] };
      const uniforms = { ...commonUniforms(shot, bounds), ...textures, ...measure, dotSize, closed };
      layer.resize(width, height);
      regl.clear({ framebuffer: layer, color: [0, 0, 0, 0], depth: 1 });
      const end = solid ? mesh.triangles.length : count;
      const batch = 3 * Math.ceil(end / steps / 3);
      for (let first = 0; first < end; first += batch) {
        const part = { vertices, triangles, layer, first, count: Math.min(batch, end - first) };
        yield commandOf(regl, solid ? TRIANGLES : DOTS)(uniforms, part);
      }
      if (solid && rods) {
        const strutRadius = Math.max(rods.radius, 0.7 / pixelsPerRadius(shot.camera, { width, height }));
        const part = { ribbons, layer, first: 0, count: rods.corners.length / RIBBON_FLOATS };
        yield commandOf(regl, STRUTS)({ ...uniforms, strutRadius }, part);
      }
      yield commandOf(regl, SHADE)(uniforms);
    },
    destroy() {
      for (const held of [layer, all.vertices, few.vertices, triangles, ribbons, ...Object.values(textures)])
        held?.destroy();
    },
  };
}
