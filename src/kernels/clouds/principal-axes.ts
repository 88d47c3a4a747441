/**
 * Writes three unit vectors at right angles into `axes`: first the eigenvector of a symmetric matrix's greatest
 * eigenvalue, then any two across it. The matrix is xx, yy, zz, xy, xz, yz.
 */
export function principalAxes(matrix: Float64Array, axes: Float64Array): void {
  const mean = (matrix[0] + matrix[1] + matrix[2]) / 3;
  const xy = matrix[3];
  const xz = matrix[4];
  const yz = matrix[5];
  let xx = matrix[0] - mean;
  let yy = matrix[1] - mean;
  let zz = matrix[2] - mean;
  const spread = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  const cosine = Math.max(-1, Math.min(1, determinant / (2 * spread * spread * spread)));
  const greatest = 2 * spread * Math.cos(Math.acos(cosine) / 3);
  xx -= greatest;
  yy -= greatest;
  zz -= greatest;
  // Each column of the adjugate is now a multiple of the eigenvector; the one with the greatest diagonal is longest.
  const ax = yy * zz - yz * yz;
  const ay = xx * zz - xz * xz;
  const az = xx * yy - xy * xy;
  if (ax >= ay && ax >= az) setAxes(axes, ax, xz * yz - xy * zz, xy * yz - xz * yy);
  else if (ay >= az) setAxes(axes, xz * yz - xy * zz, ay, xy * xz - xx * yz);
  else setAxes(axes, xy * yz - xz * yy, xy * xz - xx * yz, az);
}

function setAxes(axes: Float64Array, alongX: number, alongY: number, alongZ: number): void {
  const length = Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
  if (!(length > 0)) return setAxes(axes, 0, 0, 1);
  const x = alongX / length;
  const y = alongY / length;
  const z = alongZ / length;
  // The mirror that takes the z axis to this vector takes x and y across it.
  const sign = z < 0 ? -1 : 1;
  const k = 1 / (1 + Math.abs(z));
  axes[0] = x;
  axes[1] = y;
  axes[2] = z;
  axes[3] = 1 - k * x * x;
  axes[4] = -k * x * y;
  axes[5] = -sign * x;
  axes[6] = -k * x * y;
  axes[7] = 1 - k * y * y;
  axes[8] = -sign * y;
}
