// Wavefront OBJ: its vertices, polygons and lines. Normals, textures, materials and groups do not shape the surface.

import { checkLimit } from '../../../kernels/support/limits.ts';
import type { Surface } from '../../../kernels/values.ts';
import { Scanner } from '../decoding/scanner.ts';
import { type ReadContext, TOO_MANY } from '../reader.ts';
import { Faces, NumberList, surfaceOf } from './surface.ts';

export function readObj(bytes: Uint8Array, context: ReadContext): Surface {
  const scanner = new Scanner(bytes, context.progress);
  const [coordinates, corners, faces] = [new NumberList(Float64Array), new NumberList(Uint32Array), new Faces()];
  const struts = new NumberList(Uint32Array);
  let freeForm = false;
  while (scanner.nextLine()) {
    scanner.skipWord();
    if (scanner.was('v')) {
      for (let axis = 0; axis < 3; axis++) coordinates.push(scanner.number());
      checkLimit('points', coordinates.length / 3, TOO_MANY);
    } else if (scanner.was('f') || scanner.was('l')) {
      const isFace = scanner.was('f');
      for (corners.length = 0; corners.length < (isFace ? 3 : 1) || scanner.hasWord();) {
        // Indices count from 1, or back from the latest vertex.
        const index = scanner.integer();
        const vertex = index < 0 ? coordinates.length / 3 + index : index - 1;
        if (vertex >>> 0 !== vertex) throw scanner.unexpected('the number of a vertex');
        corners.push(vertex);
      }
      if (isFace) faces.add(corners.values);
      else struts.pushLinks(corners.values);
    } else if (scanner.was('surf') || scanner.was('curv')) freeForm = true;
  }
  if (freeForm)
    context.warn('The file has free-form surfaces or curves, which were left out. Export them as polygons or lines.');
  return surfaceOf(coordinates.values, faces.triangulate(coordinates.values, context), context, struts.values);
}
