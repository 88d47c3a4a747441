// Networks of conductances, and the pressure terms of flow on a staggered grid. A value is one float32, or with
// `isWide` four load cases of it; the type `Value` says which.

import { at, getF32, getI32 } from '../../wasm/memory.wasm';
import { Visit } from './layout';

function get<Value>(vector: usize, index: i32): v128 {
  const address = vector + usize(index) * sizeof<Value>();
  return sizeof<Value>() === 16 ? v128.load(address) : v128.load32_zero(address);
}

function set<Value>(vector: usize, index: i32, value: v128): void {
  const address = vector + usize(index) * sizeof<Value>();
  if (sizeof<Value>() === 16) v128.store(address, value);
  else store<f32>(address, f32x4.extract_lane(value, 0));
}

/** Differences come first, so that a constant gives exactly nothing. */
function across<Value>(x: usize, pair: usize, own: v128): v128 {
  return f32x4.add(f32x4.sub(get<Value>(x, load<i32>(pair)), own), f32x4.sub(get<Value>(x, load<i32>(pair, 4)), own));
}

function visit<Value>(
  from: i32,
  to: i32,
  action: i32,
  starts: usize,
  targets: usize,
  weights: usize,
  grounds: usize,
  inverses: usize,
  parents: usize,
  b: usize,
  x: usize,
  out: usize,
): void {
  const alongX = v128.load32_splat(weights);
  const alongY = v128.load32_splat(weights, 4);
  const alongZ = v128.load32_splat(weights, 8);
  const step = action === Visit.Backward ? -1 : 1;
  for (let i = step < 0 ? to - 1 : from, end = step < 0 ? from - 1 : to; i !== end; i += step) {
    const own = get<Value>(x, i);
    let residual = f32x4.sub(b ? get<Value>(b, i) : f32x4.splat(0), f32x4.mul(v128.load32_splat(at(grounds, i)), own));
    if (starts) {
      for (let link = getI32(starts, i), last = getI32(starts, i + 1); link < last; link++) {
        const drop = f32x4.sub(get<Value>(x, getI32(targets, link)), own);
        residual = f32x4.add(residual, f32x4.mul(v128.load32_splat(at(weights, link)), drop));
      }
    } else {
      const six = targets + 24 * usize(i);
      residual = f32x4.add(
        f32x4.add(residual, f32x4.mul(alongZ, across<Value>(x, six + 16, own))),
        f32x4.add(f32x4.mul(alongY, across<Value>(x, six + 8, own)), f32x4.mul(alongX, across<Value>(x, six, own))),
      );
    }
    if (action === Visit.Forward || action === Visit.Backward) {
      set<Value>(x, i, f32x4.add(own, f32x4.mul(v128.load32_splat(at(inverses, i)), residual)));
    } else if (action === Visit.Store) set<Value>(out, i, residual);
    else set<Value>(out, getI32(parents, i), f32x4.add(get<Value>(out, getI32(parents, i)), residual));
  }
}

/** Takes b − A x at each node of a slab, and relaxes x by it, stores it, or adds it to the node's parent. */
export function visitSlab(
  chunk: i32,
  _seat: i32,
  slabs: usize,
  colour: i32,
  isWide: i32,
  action: i32,
  starts: usize,
  targets: usize,
  weights: usize,
  grounds: usize,
  inverses: usize,
  parents: usize,
  b: usize,
  x: usize,
  out: usize,
): void {
  const from = getI32(slabs, 2 * chunk + colour);
  const to = getI32(slabs, 2 * chunk + colour + 1);
  if (isWide) visit<v128>(from, to, action, starts, targets, weights, grounds, inverses, parents, b, x, out);
  else visit<f32>(from, to, action, starts, targets, weights, grounds, inverses, parents, b, x, out);
}

function inherit<Value>(from: i32, to: i32, parents: usize, factor: v128, coarse: usize, x: usize): void {
  for (let i = from; i < to; i++)
    set<Value>(x, i, f32x4.add(get<Value>(x, i), f32x4.mul(factor, get<Value>(coarse, getI32(parents, i)))));
}

/** x += factor · the value of each node's parent. */
export function addParents(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  isWide: i32,
  parents: usize,
  factor: f32,
  coarse: usize,
  x: usize,
): void {
  const to = min((chunk + 1) * grain, count);
  if (isWide) inherit<v128>(chunk * grain, to, parents, f32x4.splat(factor), coarse, x);
  else inherit<f32>(chunk * grain, to, parents, f32x4.splat(factor), coarse, x);
}

function push<Value>(from: i32, to: i32, sides: usize, axes: usize, slopes: usize, x: usize, out: usize): void {
  for (let i = from; i < to; i++) {
    const drop = f32x4.sub(get<Value>(x, getI32(sides, 2 * i)), get<Value>(x, getI32(sides, 2 * i + 1)));
    const slope = v128.load32_splat(at(slopes, load<u8>(axes + i)));
    set<Value>(out, i, f32x4.add(get<Value>(out, i), f32x4.mul(slope, drop)));
  }
}

/** out −= the pressure's gradient, on faces. `sides` has the places in x of the pressures before and after each. */
export function pushFaces(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  isWide: i32,
  sides: usize,
  axes: usize,
  slopes: usize,
  x: usize,
  out: usize,
): void {
  const to = min((chunk + 1) * grain, count);
  if (isWide) push<v128>(chunk * grain, to, sides, axes, slopes, x, out);
  else push<f32>(chunk * grain, to, sides, axes, slopes, x, out);
}

function drain<Value>(from: i32, to: i32, faces: usize, slopes: usize, x: usize, out: usize): void {
  for (let i = from; i < to; i++) {
    let sum = f32x4.splat(0);
    for (let axis = 0; axis < 3; axis++) {
      const pair = at(faces, 6 * i + 2 * axis);
      const rise = f32x4.sub(get<Value>(x, load<i32>(pair, 4)), get<Value>(x, load<i32>(pair)));
      sum = f32x4.add(sum, f32x4.mul(f32x4.splat(getF32(slopes, axis)), rise));
    }
    set<Value>(out, i, sum);
  }
}

/** out = the velocity's divergence, in cells. `faces` has the places in x of the six velocities round each. */
export function drainCells(
  chunk: i32,
  _seat: i32,
  grain: i32,
  count: i32,
  isWide: i32,
  faces: usize,
  slopes: usize,
  x: usize,
  out: usize,
): void {
  const to = min((chunk + 1) * grain, count);
  if (isWide) drain<v128>(chunk * grain, to, faces, slopes, x, out);
  else drain<f32>(chunk * grain, to, faces, slopes, x, out);
}
