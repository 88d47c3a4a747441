// Turns films and threads of single samples into a smooth field of a given thickness.

import { at, getF32, getI32, setF32, sumOfLanes } from '../wasm/memory.wasm';

const CENTRES_A_CHUNK = 4096;

/** The binomial weights 1 4 6 4 1, of offsets from −2 to 2. */
function weightAt(offset: i32): i32 {
  return (0x14641 >> (4 * (offset + 2))) & 15;
}

/** Moves each sample to the weighted mean of a phase around it, which takes the lattice's stairs out of a film. */
export function centre(
  chunk: i32,
  _seat: i32,
  states: usize,
  nx: i32,
  area: i32,
  samples: usize,
  count: i32,
  phase: i32,
  centres: usize,
): void {
  const weights = i16x8(1, 4, 6, 4, 1, 0, 0, 0);
  const unlike = i16x8.splat(i16(phase ^ 1));
  for (let i = chunk * CENTRES_A_CHUNK; i < min(count, (chunk + 1) * CENTRES_A_CHUNK); i++) {
    const sample = getI32(samples, i);
    let all = i16x8.splat(0);
    let alongY = all;
    let alongZ = all;
    for (let z = -2; z <= 2; z++) {
      for (let y = -2; y <= 2; y++) {
        const row = v128.load8x8_u(states + usize(sample + z * area + y * nx - 2));
        const like = v128.and(v128.xor(row, unlike), i16x8.splat(1));
        const weighted = i16x8.mul(like, i16x8.splat(i16(weightAt(y) * weightAt(z))));
        all = i16x8.add(all, weighted);
        alongY = i16x8.add(alongY, i16x8.mul(weighted, i16x8.splat(i16(y))));
        alongZ = i16x8.add(alongZ, i16x8.mul(weighted, i16x8.splat(i16(z))));
      }
    }
    const total = dot(all, weights);
    setF32(centres, 3 * i, f32(sample % nx) + dot(all, i16x8(-2, -4, 0, 4, 2, 0, 0, 0)) / total);
    setF32(centres, 3 * i + 1, f32((sample % area) / nx) + dot(alongY, weights) / total);
    setF32(centres, 3 * i + 2, f32(sample / area) + dot(alongZ, weights) / total);
  }
}

function dot(a: v128, b: v128): f32 {
  const sums = i32x4.dot_i16x8_s(a, b);
  return f32(i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2));
}

/**
 * Lowers plane z of `squares` to the squared distance of each centre that is within `reach`. The centres whose samples
 * lie on plane k start at `firsts[k]`.
 */
export function stampPlane(
  z: i32,
  _seat: i32,
  squares: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  stepX: f32,
  stepY: f32,
  stepZ: f32,
  centres: usize,
  firsts: usize,
  reach: f32,
): void {
  const planes = i32(reach / stepZ) + 3;
  const lanes = f32x4(0, 1, 2, 3);
  for (let i = getI32(firsts, max(0, z - planes)); i < getI32(firsts, min(nz, z + planes + 1)); i++) {
    const dz = (f32(z) - getF32(centres, 3 * i + 2)) * stepZ;
    if (abs(dz) >= reach) continue;
    const radius = sqrt(reach * reach - dz * dz);
    const cx = getF32(centres, 3 * i);
    const cy = getF32(centres, 3 * i + 1);
    const lastY = min(ny - 1, i32(cy + radius / stepY));
    const firstY = max(0, i32(ceil(cy - radius / stepY)));
    const lastX = min(nx - 1, i32(cx + radius / stepX));
    for (let from = max(0, i32(ceil(cx - radius / stepX))); from <= lastX; from += 4) {
      // Four lanes must stay within the row, since the next plane is another thread's.
      const x = min(from, nx - 4);
      const dx = f32x4.mul(f32x4.add(lanes, f32x4.splat(f32(x) - cx)), f32x4.splat(stepX));
      const level = f32x4.add(f32x4.mul(dx, dx), f32x4.splat(dz * dz));
      for (let y = firstY; y <= lastY; y++) {
        const dy = (f32(y) - cy) * stepY;
        const address = at(squares, (z * ny + y) * nx + x);
        v128.store(address, f32x4.pmin(v128.load(address), f32x4.add(level, f32x4.splat(dy * dy))));
      }
    }
  }
}

/** The lesser of a and b, with the crease between them rounded over a span of `fillet`. */
function smoothMin(a: v128, b: v128, fillet: f32): v128 {
  const near = f32x4.pmax(f32x4.splat(0), f32x4.sub(f32x4.splat(fillet), f32x4.abs(f32x4.sub(a, b))));
  return f32x4.sub(f32x4.pmin(a, b), f32x4.mul(f32x4.mul(near, near), f32x4.splat(0.25 / fillet)));
}

function beyond(squares: usize, sample: i32, radius: f32, slope: f32): v128 {
  return f32x4.mul(f32x4.sub(f32x4.sqrt(v128.load(at(squares, sample))), f32x4.splat(radius)), f32x4.splat(slope));
}

/**
 * For one chunk of samples, whose size is a multiple of four: the field with the films added to its solid at c, and the
 * throats taken from it. `slope` turns lengths into values.
 */
export function repair(
  chunk: i32,
  _seat: i32,
  size: i32,
  count: i32,
  values: usize,
  c: f32,
  slope: f32,
  fillet: f32,
  films: usize,
  filmRadius: f32,
  throats: usize,
  throatRadius: f32,
  out: usize,
): void {
  const level = f32x4.splat(c);
  for (let sample = chunk * size; sample < min(count, (chunk + 1) * size); sample += 4) {
    const film = f32x4.add(level, beyond(films, sample, filmRadius, slope));
    const throat = f32x4.sub(beyond(throats, sample, throatRadius, slope), level);
    const joined = smoothMin(v128.load(at(values, sample)), film, fillet);
    v128.store(at(out, sample), f32x4.neg(smoothMin(f32x4.neg(joined), throat, fillet)));
  }
}

/** How far the surface lies from a solid sample toward a void one, in steps. */
function crossing(inside: f32, outside: f32, level: f32): f32 {
  return (level - inside) / (outside - inside);
}

/**
 * For plane z, which is not among the outer two: the volume of the solid in samples, then its least and greatest x, y
 * and z in steps. Each edge that the surface crosses corrects the count, weighted by how squarely it meets the surface.
 */
export function measurePlane(
  plane: i32,
  _seat: i32,
  values: usize,
  nx: i32,
  ny: i32,
  level: f32,
  results: usize,
): void {
  const z = plane + 2;
  const area = nx * ny;
  const bounds = at(results, 7 * plane + 1);
  for (let k = 0; k < 6; k++) setF32(bounds, k, k % 2 === 0 ? Infinity : -Infinity);
  let volume: f64 = 0;
  for (let y = 2; y < ny - 2; y++) {
    for (let x = 2, sample = z * area + y * nx + 2; x < nx - 2; x++, sample++) {
      const own = getF32(values, sample);
      if (own > level) continue;
      volume++;
      for (let side = 0; side < 6; side++) {
        const stride = side < 2 ? 1 : side < 4 ? nx : area;
        const way = 2 * (side & 1) - 1;
        const next = sample + way * stride;
        if (getF32(values, next) <= level) continue;
        const t = crossing(own, getF32(values, next), level);
        const slopes = f32x4(rise(values, next, 1), rise(values, next, nx), rise(values, next, area), 0);
        const along = rise(values, next, stride);
        volume += ((t - 0.5) * along * along) / max(sumOfLanes(f32x4.mul(slopes, slopes)), f32.MIN_NORMAL_VALUE);
        const place = f32(side < 2 ? x : side < 4 ? y : z) + f32(way) * t;
        setF32(bounds, side, way < 0 ? min(place, getF32(bounds, side)) : max(place, getF32(bounds, side)));
      }
    }
  }
  setF32(results, 7 * plane, f32(volume));
}

function rise(values: usize, sample: i32, stride: i32): f32 {
  return getF32(values, sample + stride) - getF32(values, sample - stride);
}
