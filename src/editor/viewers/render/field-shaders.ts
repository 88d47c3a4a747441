// Fields are drawn by following a ray from each pixel, so a new level or cut needs no new geometry.

import { COMMON_GLSL, RAMP_GLSL } from './painter.ts';

const FIELD_GLSL = /* glsl */ `
${COMMON_GLSL}
varying vec2 screen;
uniform sampler2D atlas;
uniform vec3 origin, samplesPerRadius, shape, boxMin, boxMax;
uniform vec2 texel;
uniform float columns;

float field(vec3 p) {
  vec3 at = clamp((p - origin) * samplesPerRadius, vec3(0.0), shape - 1.0);
  float plane = floor(at.z);
  float row = floor((plane + 0.5) / columns);
  vec4 bytes = texture2D(atlas, (vec2(plane - row * columns, row) * shape.xy + at.xy + 0.5) * texel);
  vec2 pair = (bytes.rb + 256.0 * bytes.ga) / 257.0;
  return mix(pair.x, pair.y, at.z - plane);
}

vec3 rayStart() {
  return target + screen.x * halfSpan.x * right + screen.y * halfSpan.y * up;
}
`;

export const SHEET_GLSL = /* glsl */ `
${FIELD_GLSL}
uniform float level, slope, spacing;

// Where a ray enters and leaves a box, and the outward normals there.
vec2 crossing(vec3 start, vec3 ray, vec3 low, vec3 high, out vec3 entry, out vec3 exit) {
  vec3 a = (low - start) / ray, b = (high - start) / ray;
  vec3 near = min(a, b), far = max(a, b);
  vec2 span = vec2(max(near.x, max(near.y, near.z)), min(far.x, min(far.y, far.z)));
  entry = normalize(-sign(ray) * step(span.x, near));
  exit = normalize(sign(ray) * step(far, vec3(span.y)));
  return span;
}

// From 0 to 1, how much of a ball around a point is free of the sheet.
float clearance(vec3 p, float radius, float steepness) {
  vec3 beyond = max(boxMin - p, p - boxMax);
  float outside = max(cutDepth(p), max(beyond.x, max(beyond.y, beyond.z))) / radius;
  return clamp(max((field(p) - level) / min(steepness * radius, 1.0 - level + 1e-4), outside), 0.0, 1.0);
}

// How much light reaches a point: from all around, and from the main lamp.
float openness(vec3 p, vec3 normal, float steepness) {
  float around = 0.0, lamp = 1.0;
  for (int i = 0; i < 10; i++) {
    float k = (float(i) + 0.5) / 10.0;
    float z = 1.0 - 2.0 * fract(float(i) * 0.3 + 0.05), turn = float(i) * 2.39996;
    float reach = 0.025 + 0.2 * k * k;
    vec3 aside = vec3(sqrt(1.0 - z * z) * vec2(cos(turn), sin(turn)), z);
    around += 0.1 * clearance(p + reach * (normal + 0.85 * aside), 0.6 * reach, steepness);
    float way = 0.02 + 0.4 * k * k;
    lamp *= 0.75 + 0.25 * clearance(p + 0.012 * normal + way * lampDirection(), 0.3 * way, steepness);
  }
  return (0.08 + 1.25 * around * around) * (0.52 + 0.5 * lamp);
}

void main() {
  vec3 start = rayStart();
  vec3 ray = -toward + 1e-7 * step(abs(toward), vec3(1e-8));
  vec3 face, cutFace, unused;
  vec2 span = crossing(start, ray, boxMin, boxMax, face, unused);
  vec3 cutLow = mix(vec3(-1e3), cutAt, step(0.5, cutSide)), cutHigh = mix(vec3(1e3), cutAt, step(0.5, -cutSide));
  vec2 gap = crossing(start, ray, cutLow, cutHigh, unused, cutFace);
  if (cutSide == vec3(0.0) || gap.x >= gap.y || gap.y <= span.x) gap = vec2(1e9);

  // While t equals before, the ray stands on a face of the box or of the cut.
  float t = span.x, before = t, excess = 1.0, excessBefore = 1.0;
  bool cut = false;
  for (int i = 0; i < 1500; i++) {
    if (t > gap.x) {
      before = t = gap.y;
      face = -cutFace;
      gap = vec2(1e9);
      cut = true;
    }
    if (t > span.y) break;
    excess = field(start + t * ray) - level;
    if (excess <= 0.0) break;
    before = t;
    excessBefore = excess;
    t += max(excess / slope, 0.6 * spacing);
    float stop = min(gap.x, span.y);
    if (before < stop) t = min(t, stop);
  }
  if (excess > 0.0) discard;

  if (t == before) {
    float rim = smoothstep(0.0, 0.5 * slope * spacing, -excess);
    gl_FragColor = vec4(cut ? lit(CUT_FACE, normalize(face + toward), 0.6 + 0.45 * rim) : lit(WALL, face, 1.0), 1.0);
    return;
  }
  float depth = t;
  for (int i = 0; i < 3; i++) {
    depth = mix(before, t, excessBefore / (excessBefore - excess));
    float found = field(start + depth * ray) - level;
    if (found > 0.0) { before = depth; excessBefore = found; } else { t = depth; excess = found; }
  }
  vec3 p = start + depth * ray;
  vec2 h = vec2(0.7 * spacing, 0.0);
  vec3 gradient = vec3(
    field(p + h.xyy) - field(p - h.xyy), field(p + h.yxy) - field(p - h.yxy), field(p + h.yyx) - field(p - h.yyx)
  ) / (2.0 * h.x) + 1e-6 * toward;
  vec3 normal = normalize(gradient);
  gl_FragColor = vec4(lit(WALL, normal, openness(p, normal, length(gradient))), 1.0);
}
`;

export const PLANE_GLSL = /* glsl */ `
${FIELD_GLSL}
${RAMP_GLSL}
uniform vec2 colourRange;

void main() {
  vec3 start = rayStart(), normal = abs(cutSide);
  float facing = dot(toward, normal);
  if (abs(facing) < 1e-5) discard;
  vec3 p = start + toward * dot(cutAt - start, normal) / facing;
  if (any(lessThan(p, boxMin - normal)) || any(greaterThan(p, boxMax + normal))) discard;
  gl_FragColor = vec4(ramped((field(p) - colourRange.x) / (colourRange.y - colourRange.x)), 1.0);
}
`;
