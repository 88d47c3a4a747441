// Geomview's OFF: a keyword, the counts, a line for each vertex and a line for each polygon.

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Surface } from '../../../kernels/values.ts';
import { Scanner } from '../decoding/scanner.ts';
import { countFrom, type ReadContext, requireBytes, TOO_MANY } from '../reader.ts';
import { Faces, positionsFor, surfaceOf } from './surface.ts';

/** The keyword may be missing, and the counts may follow it on its line, even with no blank between. */
function readCounts(scanner: Scanner): [vertices: number, faces: number] {
  scanner.nextLine();
  const line = scanner.words().join(' ');
  if (/^\w*(4n?|n)OFF|BINARY/.test(line)) {
    throw new InputError('This OFF file is binary, or has other than three dimensions. Export plain OFF, or PLY.');
  }
  let counts: string[] = line.replace(/^[a-z]*OFF/i, '').match(/\S+/g) ?? [];
  if (counts.length === 0 && scanner.nextLine()) counts = scanner.words();
  return [countFrom(counts[0], 'count of vertices'), countFrom(counts[1], 'count of faces')];
}

export function readOff(bytes: Uint8Array, context: ReadContext): Surface {
  const scanner = new Scanner(bytes, context.progress);
  const [vertexCount, faceCount] = readCounts(scanner);
  const claim = `${figure(vertexCount)} vertices and ${figure(faceCount)} faces`;
  requireBytes(6 * vertexCount + 2 * faceCount, bytes.length - scanner.at, claim);
  checkLimit('triangles', faceCount, TOO_MANY);
  const [positions, faces] = [positionsFor(vertexCount), new Faces()];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    scanner.requireLine(vertex, vertexCount, 'vertices');
    for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = scanner.number();
  }
  for (let face = 0; face < faceCount; face++) {
    scanner.requireLine(face, faceCount, 'faces');
    const corners = scanner.integer();
    faces.open(corners);
    for (let corner = 0; corner < corners; corner++) faces.corner(scanner.integer());
  }
  if (scanner.nextLine()) context.warn('The file holds more lines than its header declares; the rest was left out.');
  return surfaceOf(positions, faces.triangulate(positions, context), context);
}
