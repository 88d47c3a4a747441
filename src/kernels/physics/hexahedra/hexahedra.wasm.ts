// Forces on the corners of hexahedra.

import { at, getI32 } from '../../wasm/memory.wasm';
import { placeOf, scratchOf } from './hex-layout.wasm';

function take(address: usize, amount: v128): void {
  v128.store(address, f32x4.sub(v128.load(address), amount));
}

/**
 * out −= K x for the elastic voxels of a slab. Sums and differences along the axes turn eight corners into eight modes,
 * in which K has 45 entries and not 576. Each component numbers its corners and modes with its own axis first, so the
 * three share their code. `factors` is as `modeFactors` lays it out.
 */
export function pullVoxels(
  chunk: i32,
  seat: i32,
  slabs: usize,
  colour: i32,
  elements: usize,
  factors: usize,
  scratch: usize,
  x: usize,
  out: usize,
): void {
  const modes = scratchOf(scratch, seat);
  const end = at(elements, 8 * getI32(slabs, 2 * chunk + colour + 1));
  for (let corners = at(elements, 8 * getI32(slabs, 2 * chunk + colour)); corners < end; corners += 32) {
    const n0 = placeOf(corners, 0, 48);
    let n1 = placeOf(corners, 1, 48);
    let n2 = placeOf(corners, 2, 48);
    let n3 = placeOf(corners, 3, 48);
    let n4 = placeOf(corners, 4, 48);
    let n5 = placeOf(corners, 5, 48);
    let n6 = placeOf(corners, 6, 48);
    const n7 = placeOf(corners, 7, 48);
    for (let pass: usize = 0; pass < 6; pass++) {
      if (pass < 3) {
        const from = x + 16 * pass;
        const own = modes + 128 * pass;
        const u0 = v128.load(from + n0);
        const u1 = v128.load(from + n1);
        const u2 = v128.load(from + n2);
        const u3 = v128.load(from + n3);
        const b0 = f32x4.add(f32x4.add(u1, u0), f32x4.add(u3, u2));
        const b1 = f32x4.add(f32x4.sub(u3, u2), f32x4.sub(u1, u0));
        const b2 = f32x4.sub(f32x4.add(u3, u2), f32x4.add(u1, u0));
        const b3 = f32x4.sub(f32x4.sub(u3, u2), f32x4.sub(u1, u0));
        const u4 = v128.load(from + n4);
        const u5 = v128.load(from + n5);
        const u6 = v128.load(from + n6);
        const u7 = v128.load(from + n7);
        const b4 = f32x4.add(f32x4.add(u5, u4), f32x4.add(u7, u6));
        const b5 = f32x4.add(f32x4.sub(u7, u6), f32x4.sub(u5, u4));
        const b6 = f32x4.sub(f32x4.add(u7, u6), f32x4.add(u5, u4));
        const b7 = f32x4.sub(f32x4.sub(u7, u6), f32x4.sub(u5, u4));
        v128.store(own, f32x4.add(b5, b1), 16);
        v128.store(own, f32x4.add(b6, b2), 32);
        v128.store(own, f32x4.add(b7, b3), 48);
        v128.store(own, f32x4.sub(b4, b0), 64);
        v128.store(own, f32x4.sub(b5, b1), 80);
        v128.store(own, f32x4.sub(b6, b2), 96);
        v128.store(own, f32x4.sub(b7, b3), 112);
      } else {
        const to = out + 16 * (pass - 3);
        const k = factors + 240 * (pass - 3);
        const own = modes + 128 * (pass - 3);
        const next = pass === 5 ? modes : own + 128;
        const last = pass === 3 ? modes + 256 : own - 128;
        const f1 = f32x4.add(
          f32x4.add(f32x4.mul(v128.load(k), v128.load(own, 16)), f32x4.mul(v128.load(k, 16), v128.load(next, 16))),
          f32x4.mul(v128.load(k, 32), v128.load(last, 16)),
        );
        const f2 = f32x4.add(
          f32x4.mul(v128.load(k, 48), v128.load(own, 32)),
          f32x4.mul(v128.load(k, 64), v128.load(next, 64)),
        );
        const f3 = f32x4.add(
          f32x4.mul(v128.load(k, 80), v128.load(own, 48)),
          f32x4.mul(v128.load(k, 96), v128.load(last, 80)),
        );
        const f4 = f32x4.add(
          f32x4.mul(v128.load(k, 112), v128.load(own, 64)),
          f32x4.mul(v128.load(k, 128), v128.load(last, 32)),
        );
        const f5 = f32x4.add(
          f32x4.mul(v128.load(k, 144), v128.load(own, 80)),
          f32x4.mul(v128.load(k, 160), v128.load(next, 48)),
        );
        const f6 = f32x4.add(
          f32x4.add(
            f32x4.mul(v128.load(k, 176), v128.load(own, 96)),
            f32x4.mul(v128.load(k, 192), v128.load(next, 96)),
          ),
          f32x4.mul(v128.load(k, 208), v128.load(last, 96)),
        );
        const f7 = f32x4.mul(v128.load(k, 224), v128.load(own, 112));
        const low1 = f32x4.sub(f1, f5);
        const low2 = f32x4.sub(f2, f6);
        const low3 = f32x4.sub(f3, f7);
        const a0 = f32x4.neg(f32x4.add(f4, low2));
        const a1 = f32x4.sub(low1, low3);
        const a2 = f32x4.sub(low2, f4);
        const a3 = f32x4.add(low1, low3);
        take(to + n0, f32x4.sub(a0, a1));
        take(to + n1, f32x4.add(a0, a1));
        take(to + n2, f32x4.sub(a2, a3));
        take(to + n3, f32x4.add(a2, a3));
        const high1 = f32x4.add(f1, f5);
        const high2 = f32x4.add(f2, f6);
        const high3 = f32x4.add(f3, f7);
        const a4 = f32x4.sub(f4, high2);
        const a5 = f32x4.sub(high1, high3);
        const a6 = f32x4.add(f4, high2);
        const a7 = f32x4.add(high1, high3);
        take(to + n4, f32x4.sub(a4, a5));
        take(to + n5, f32x4.add(a4, a5));
        take(to + n6, f32x4.sub(a6, a7));
        take(to + n7, f32x4.add(a6, a7));
      }
      const first = n1;
      n1 = n2;
      n2 = n4;
      n4 = first;
      const third = n3;
      n3 = n6;
      n6 = n5;
      n5 = third;
    }
  }
}

/** out −= K x for the elements of a slab, each with the matrix that `kinds` names. */
export function pullElements(
  chunk: i32,
  seat: i32,
  slabs: usize,
  colour: i32,
  freedoms: usize,
  elements: usize,
  kinds: usize,
  matrices: usize,
  scratch: usize,
  x: usize,
  out: usize,
): void {
  const moves = scratchOf(scratch, seat);
  const stride = freedoms * 16;
  const rowBytes = freedoms * 32;
  for (let e = getI32(slabs, 2 * chunk + colour), end = getI32(slabs, 2 * chunk + colour + 1); e < end; e++) {
    const corners = at(elements, 8 * e);
    const matrix = matrices + usize(getI32(kinds, e)) * 8 * freedoms * rowBytes;
    // Taken from the first corner's, so that rounding in the matrix gives a translation no force.
    const origin = x + placeOf(corners, 0, stride);
    for (let corner = 1; corner < 8; corner++) {
      const node = x + placeOf(corners, corner, stride);
      for (let part: usize = 0; part < stride; part += 16)
        v128.store(moves + 8 * part + 16 * corner, f32x4.sub(v128.load(node + part), v128.load(origin + part)));
    }
    for (let part: usize = 0; part < stride; part += 16) {
      let f1 = f32x4.splat(0);
      let f2 = f1;
      let f3 = f1;
      let f4 = f1;
      let f5 = f1;
      let f6 = f1;
      let f7 = f1;
      for (let block: usize = 0; block < freedoms; block++) {
        let k = matrix + 2 * part + (8 * block + 1) * rowBytes;
        for (let move = moves + 128 * block + 16, last = move + 112; move < last; move += 16, k += rowBytes) {
          const u = v128.load(move);
          f1 = f32x4.add(f1, f32x4.mul(v128.load32_splat(k, 4), u));
          f2 = f32x4.add(f2, f32x4.mul(v128.load32_splat(k, 8), u));
          f3 = f32x4.add(f3, f32x4.mul(v128.load32_splat(k, 12), u));
          f4 = f32x4.add(f4, f32x4.mul(v128.load32_splat(k, 16), u));
          f5 = f32x4.add(f5, f32x4.mul(v128.load32_splat(k, 20), u));
          f6 = f32x4.add(f6, f32x4.mul(v128.load32_splat(k, 24), u));
          f7 = f32x4.add(f7, f32x4.mul(v128.load32_splat(k, 28), u));
        }
      }
      const to = out + part;
      const sum = f32x4.add(f32x4.add(f32x4.add(f1, f2), f32x4.add(f3, f4)), f32x4.add(f32x4.add(f5, f6), f7));
      take(to + placeOf(corners, 0, stride), f32x4.neg(sum));
      take(to + placeOf(corners, 1, stride), f1);
      take(to + placeOf(corners, 2, stride), f2);
      take(to + placeOf(corners, 3, stride), f3);
      take(to + placeOf(corners, 4, stride), f4);
      take(to + placeOf(corners, 5, stride), f5);
      take(to + placeOf(corners, 6, stride), f6);
      take(to + placeOf(corners, 7, stride), f7);
    }
  }
}

/** out −= the forces on an element's corners that `forces` lists for its byte of `spans`. */
export function loadElements(
  chunk: i32,
  _seat: i32,
  slabs: usize,
  colour: i32,
  freedoms: usize,
  elements: usize,
  spans: usize,
  forces: usize,
  out: usize,
): void {
  const stride = freedoms * 16;
  for (let e = getI32(slabs, 2 * chunk + colour), end = getI32(slabs, 2 * chunk + colour + 1); e < end; e++) {
    const own = forces + usize(load<u8>(spans + e)) * 8 * stride;
    for (let corner = 0; corner < 8; corner++) {
      const node = out + placeOf(at(elements, 8 * e), corner, stride);
      for (let part: usize = 0; part < stride; part += 16) take(node + part, v128.load(own + 8 * part + 16 * corner));
    }
  }
}
