// The fan of triangles around each point of a cloud. A point's Voronoi cell is cut with its tangent plane; each corner
// of that polygon is the centre of an empty ball through the point and two neighbours, and so stands for a triangle.
// The points are in the order of point-tree.wasm.ts.

import { getF64, getI32, setF64, setI32 } from '../wasm/memory.wasm';

const NEIGHBOURS = 64;
/** Planes through pairs of the nearest `PROPOSERS` are put to the nearest `VOTERS`. */
const PROPOSERS = 6;
const VOTERS = 12;
/** A neighbour votes for a plane that it lies within about 24° of. This is the sine, squared. */
const IN_PLANE = 0.16;
/** Two neighbours within about 17° of a line through the point span no plane. The sine, squared. */
const IN_LINE = 0.09;
/** A line goes on through a point if it bends there by less than 30°. The cosine. */
const STRAIGHT = 0.866;
/** A neighbour is x, y and z from the point, its squared distance and its index. A corner is s, t and an index. */
const NEIGHBOUR_BYTES = 40;
const CORNER_BYTES = 24;
const POLYGON_BYTES = (NEIGHBOURS + 8) * CORNER_BYTES;
const NONE = -1;

let points: usize = 0;
let splitAxes: usize = 0;
let leafSize = 0;
let neighbours: usize = 0;
let found = 0;
let centre = 0;
let squaredBound: f64 = 0;
let normalX: f64 = 0;
let normalY: f64 = 0;
let normalZ: f64 = 0;

/** The scratch space of one thread. */
export function seatBytes(): i32 {
  return NEIGHBOURS * NEIGHBOUR_BYTES + 2 * POLYGON_BYTES;
}

function neighbourAt(rank: i32): usize {
  return neighbours + usize(rank * NEIGHBOUR_BYTES);
}

function squareOf(neighbour: usize): f64 {
  return getF64(neighbour, 3);
}

function indexOf(neighbour: usize): i32 {
  return getI32(neighbour, 8);
}

function along(neighbour: usize, x: f64, y: f64, z: f64): f64 {
  return getF64(neighbour, 0) * x + getF64(neighbour, 1) * y + getF64(neighbour, 2) * z;
}

function fromCentre(point: i32, axis: i32): f64 {
  return getF64(points, 3 * point + axis) - getF64(points, 3 * centre + axis);
}

function offer(point: i32): void {
  const x = fromCentre(point, 0);
  const y = fromCentre(point, 1);
  const z = fromCentre(point, 2);
  const square = x * x + y * y + z * z;
  if (square >= squaredBound || square === 0) return;
  if (found < NEIGHBOURS) found++;
  let place = neighbourAt(found - 1);
  for (; place > neighbours && squareOf(place - NEIGHBOUR_BYTES) > square; place -= NEIGHBOUR_BYTES) {
    v128.store(place, v128.load(place - NEIGHBOUR_BYTES));
    v128.store(place + 16, v128.load(place - NEIGHBOUR_BYTES + 16));
    setI32(place, 8, indexOf(place - NEIGHBOUR_BYTES));
  }
  setF64(place, 0, x);
  setF64(place, 1, y);
  setF64(place, 2, z);
  setF64(place, 3, square);
  setI32(place, 8, point);
  if (found === NEIGHBOURS) squaredBound = squareOf(neighbourAt(found - 1));
}

/** Lists the points within the bound, nearest first. */
function gather(from: i32, to: i32): void {
  if (to - from <= leafSize) {
    for (let point = from; point < to; point++) offer(point);
    return;
  }
  const middle = (from + to) >>> 1;
  const ahead = fromCentre(middle, load<u8>(splitAxes + middle));
  if (ahead > 0) gather(from, middle);
  else gather(middle + 1, to);
  if (ahead * ahead >= squaredBound) return;
  offer(middle);
  if (ahead > 0) gather(middle + 1, to);
  else gather(from, middle);
}

/** Finds the plane that most neighbours lie in. At a fold that is one of its faces, where least squares would give neither. */
function choosePlane(): bool {
  let most: f64 = 0;
  for (let j = 1; j < found && (j < PROPOSERS || most === 0); j++) {
    for (let i = 0; i < min(j, PROPOSERS); i++) {
      const a = neighbourAt(i);
      const b = neighbourAt(j);
      const x = getF64(a, 1) * getF64(b, 2) - getF64(a, 2) * getF64(b, 1);
      const y = getF64(a, 2) * getF64(b, 0) - getF64(a, 0) * getF64(b, 2);
      const z = getF64(a, 0) * getF64(b, 1) - getF64(a, 1) * getF64(b, 0);
      const square = x * x + y * y + z * z;
      if (square <= IN_LINE * squareOf(a) * squareOf(b)) continue;
      let votes: f64 = 0;
      for (let k = 0; k < min(found, VOTERS); k++) {
        const height = along(neighbourAt(k), x, y, z);
        votes += max(0, IN_PLANE - (height * height) / (square * squareOf(neighbourAt(k))));
      }
      if (votes <= most) continue;
      most = votes;
      normalX = x / sqrt(square);
      normalY = y / sqrt(square);
      normalZ = z / sqrt(square);
    }
  }
  return most > 0;
}

/** A corner holds the neighbour whose side starts there. Returns the address after it. */
function putCorner(corner: usize, s: f64, t: f64, side: i32): usize {
  setF64(corner, 0, s);
  setF64(corner, 1, t);
  setI32(corner, 4, side);
  return corner + CORNER_BYTES;
}

/** Writes to `out` the part of a polygon where s·ds + t·dt ≤ limit, and returns its end. */
function clip(polygon: usize, end: usize, out: usize, ds: f64, dt: f64, limit: f64, side: i32): usize {
  const last = out + POLYGON_BYTES - 2 * CORNER_BYTES;
  for (let corner = polygon; corner < end && out <= last; corner += CORNER_BYTES) {
    const next = corner + CORNER_BYTES < end ? corner + CORNER_BYTES : polygon;
    const s = getF64(corner, 0);
    const t = getF64(corner, 1);
    const over = s * ds + t * dt - limit;
    const nextOver = getF64(next, 0) * ds + getF64(next, 1) * dt - limit;
    const isInside = over <= 0;
    if (isInside) out = putCorner(out, s, t, getI32(corner, 4));
    if (isInside === nextOver <= 0) continue;
    const share = over / (over - nextOver);
    const cutS = s + share * (getF64(next, 0) - s);
    out = putCorner(out, cutS, t + share * (getF64(next, 1) - t), isInside ? side : getI32(corner, 4));
  }
  return out;
}

/** Writes the two neighbours of each corner of the cell that lies within `radius`, up to `slots` of them. */
function writeFan(fan: usize, slots: i32, radius: f64): void {
  // The mirror that takes the z axis to the normal takes x and y across it.
  const sign: f64 = normalZ < 0 ? -1 : 1;
  const k = 1 / (1 + abs(normalZ));
  const skew = -k * normalX * normalY;
  let polygon = neighbourAt(NEIGHBOURS);
  let spare = polygon + POLYGON_BYTES;
  let end = polygon;
  for (let i = 0; i < 4; i++) end = putCorner(end, (i + 1) & 2 ? radius : -radius, i & 2 ? radius : -radius, NONE);
  for (let rank = 0; rank < found; rank++) {
    const near = neighbourAt(rank);
    const ds = along(near, 1 - k * normalX * normalX, skew, -sign * normalX);
    const dt = along(near, skew, 1 - k * normalY * normalY, -sign * normalY);
    end = clip(polygon, end, spare, ds, dt, squareOf(near) / 2, indexOf(near));
    const emptied = polygon;
    polygon = spare;
    spare = emptied;
  }
  let before = getI32(end - CORNER_BYTES, 4);
  for (let corner = polygon, slot = 0; corner < end && slot < slots; corner += CORNER_BYTES) {
    const s = getF64(corner, 0);
    const t = getF64(corner, 1);
    const after = getI32(corner, 4);
    if (before !== NONE && after !== NONE && s * s + t * t <= radius * radius) {
      setI32(fan, 2 * slot, before);
      setI32(fan, 2 * slot++ + 1, after);
    }
    before = after;
  }
}

/** Writes the nearest neighbour, and the nearest that carries on the line from it. */
function writeLinks(links: usize): void {
  setI32(links, 0, indexOf(neighbours));
  for (let rank = 1; rank < found; rank++) {
    const near = neighbourAt(rank);
    const back = -along(near, getF64(neighbours, 0), getF64(neighbours, 1), getF64(neighbours, 2));
    if (back < STRAIGHT * sqrt(squareOf(near) * squareOf(neighbours))) continue;
    setI32(links, 1, indexOf(near));
    return;
  }
}

/** Fills the fans, of `slots` pairs, and the two links of `span` points. What is not used stays as it was. */
export function findFans(
  chunk: i32,
  seat: i32,
  span: i32,
  count: i32,
  positions: usize,
  axes: usize,
  leaf: i32,
  radii: usize,
  scratch: usize,
  slots: i32,
  fans: usize,
  links: usize,
): void {
  points = positions;
  splitAxes = axes;
  leafSize = leaf;
  neighbours = scratch + usize(seat * seatBytes());
  for (centre = chunk * span; centre < min(count, (chunk + 1) * span); centre++) {
    const radius = getF64(radii, centre);
    squaredBound = 4 * radius * radius;
    found = 0;
    gather(0, count);
    if (found > 0) writeLinks(links + 8 * usize(centre));
    if (slots > 0 && choosePlane()) writeFan(fans + 8 * usize(slots) * usize(centre), slots, radius);
  }
}
