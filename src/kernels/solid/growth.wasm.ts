import { at, getF32, leastLane, setF32 } from '../wasm/memory.wasm';

/** For plane z: the least value of each row and of each column, and its greatest value. */
export function scanPlane(
  z: i32,
  _seat: i32,
  values: usize,
  nx: i32,
  ny: i32,
  rowMinima: usize,
  columnMinima: usize,
  maxima: usize,
): void {
  const columns = at(columnMinima, z * nx);
  memory.copy(columns, at(values, z * ny * nx), usize(nx) << 2);
  let greatest = v128.load32_splat(columns);
  for (let y = 0; y < ny; y++) {
    const row = at(values, (z * ny + y) * nx);
    let least = v128.load32_splat(row);
    let x = 0;
    for (; x + 4 <= nx; x += 4) {
      const lanes = v128.load(at(row, x));
      least = f32x4.pmin(least, lanes);
      greatest = f32x4.pmax(greatest, lanes);
      v128.store(at(columns, x), f32x4.pmin(v128.load(at(columns, x)), lanes));
    }
    for (; x < nx; x++) {
      least = f32x4.pmin(least, v128.load32_splat(at(row, x)));
      greatest = f32x4.pmax(greatest, v128.load32_splat(at(row, x)));
      setF32(columns, x, min(getF32(columns, x), getF32(row, x)));
    }
    setF32(rowMinima, z * ny + y, leastLane(least));
  }
  setF32(maxima, z, -leastLane(f32x4.neg(greatest)));
}

function addPair(bins: usize, bin: i32, pair: v128): void {
  const address = bins + (usize(bin) << 4);
  v128.store(address, f64x2.add(v128.load(address), pair));
}

/** Records that, at each lane's level, the slope of the volume changes by its `slope`. */
function addKinks(bins: usize, level: v128, slope: v128): void {
  const floor = f32x4.floor(level);
  // Adding 2²³ leaves a small whole number in the low bits.
  const bin = v128.and(f32x4.add(floor, f32x4.splat(8388608)), i32x4.splat(0xffff));
  const lag = f32x4.mul(slope, f32x4.sub(level, floor));
  const low = v128.shuffle<f32>(slope, lag, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(slope, lag, 2, 6, 3, 7);
  addPair(bins, i32x4.extract_lane(bin, 0), f64x2.promote_low_f32x4(low));
  addPair(bins, i32x4.extract_lane(bin, 1), f64x2.promote_low_f32x4(v128.shuffle<f64>(low, low, 1, 1)));
  addPair(bins, i32x4.extract_lane(bin, 2), f64x2.promote_low_f32x4(high));
  addPair(bins, i32x4.extract_lane(bin, 3), f64x2.promote_low_f32x4(v128.shuffle<f64>(high, high, 1, 1)));
}

function addRow(bins: usize, row: usize, nx: i32, area: i32, least: f32, scale: f32, binCount: f32): void {
  const dy = usize(nx) << 2;
  const dz = usize(area) << 2;
  const sliver = f32x4.splat(1.0 / 64);
  const top = f32x4.splat(binCount);
  const eighth = f32x4.splat(scale / 8);
  const offset = f32x4.splat(least * scale);
  for (let x = 0; x < nx - 1; x += 4) {
    const p = at(row, x);
    const near = f32x4.add(v128.load(p), v128.load(p, 4));
    const back = f32x4.add(v128.load(p + dy), v128.load(p + dy, 4));
    const above = f32x4.add(v128.load(p + dz), v128.load(p + dz, 4));
    const far = f32x4.add(v128.load(p + dy + dz), v128.load(p + dy + dz, 4));
    const left = f32x4.add(
      f32x4.add(v128.load(p), v128.load(p + dy)),
      f32x4.add(v128.load(p + dz), v128.load(p + dy + dz)),
    );
    const sum = f32x4.add(f32x4.add(near, back), f32x4.add(above, far));
    const gx = f32x4.mul(f32x4.sub(sum, f32x4.add(left, left)), eighth);
    const gy = f32x4.mul(f32x4.sub(f32x4.add(back, far), f32x4.add(near, above)), eighth);
    const gz = f32x4.mul(f32x4.sub(f32x4.add(above, far), f32x4.add(near, back)), eighth);
    const half = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(gx, gx), f32x4.mul(gy, gy)), f32x4.mul(gz, gz)));
    const mean = f32x4.sub(f32x4.mul(sum, eighth), offset);
    // With the bound first, these also turn a NaN from past the row's end into the bound.
    const from = f32x4.pmin(f32x4.sub(top, sliver), f32x4.pmax(f32x4.splat(0), f32x4.sub(mean, half)));
    const to = f32x4.pmin(top, f32x4.pmax(f32x4.add(from, sliver), f32x4.add(mean, half)));
    const inRow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(nx - 1 - x));
    const slope = v128.and(f32x4.div(f32x4.splat(1), f32x4.sub(to, from)), inRow);
    addKinks(bins, from, slope);
    addKinks(bins, to, f32x4.neg(slope));
  }
}

/**
 * A cell fills evenly over a span of levels with the mean and variance of its values. This adds the spans of one slab
 * to its own bins, each of which holds a change of slope, and that change times how far into the bin it comes.
 */
export function addSlab(
  slab: i32,
  _seat: i32,
  slabs: i32,
  values: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  least: f32,
  scale: f32,
  binCount: i32,
  allBins: usize,
): void {
  const bytes = usize(binCount + 1) << 4;
  const bins = allBins + usize(slab) * bytes;
  memory.fill(bins, 0, bytes);
  for (let z = slab; z < nz - 1; z += slabs) {
    for (let y = 0; y < ny - 1; y++)
      addRow(bins, at(values, (z * ny + y) * nx), nx, nx * ny, least, scale, f32(binCount));
  }
}
