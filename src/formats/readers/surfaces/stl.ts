// STL: a list of separate triangles, as text or binary. Equal corners are welded into one vertex.

import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { counted } from '../../../kernels/support/text.ts';
import { Welder } from '../../../kernels/triangles/welder.ts';
import type { Surface } from '../../../kernels/values.ts';
import { viewOf } from '../../encoding.ts';
import { BINARY_STL } from '../../signatures.ts';
import { Scanner } from '../decoding/scanner.ts';
import { damaged, PROGRESS_MASK, type ReadContext, requireBytes, TOO_MANY } from '../reader.ts';
import { NumberList, surfaceOf } from './surface.ts';

const { COUNT_AT, HEADER_BYTES, TRIANGLE_BYTES } = BINARY_STL;
const NORMAL_BYTES = 12;

function meshOf(welder: Welder, triangles: Uint32Array, context: ReadContext): Surface {
  if (triangles.length === 0) throw new InputError('The file holds no triangles. Check what was exported.');
  return surfaceOf(welder.positions, triangles, context);
}

export function readBinaryStl(bytes: Uint8Array, context: ReadContext): Surface {
  requireBytes(HEADER_BYTES, bytes.length, 'an STL header');
  const [view, room] = [viewOf(bytes), bytes.length - HEADER_BYTES];
  // Programs that stream their triangles may leave the count at zero.
  const count = view.getUint32(COUNT_AT, true) || (room % TRIANGLE_BYTES ? 0 : room / TRIANGLE_BYTES);
  requireBytes(count * TRIANGLE_BYTES, room, counted(count, 'triangle'));
  checkLimit('triangles', count, TOO_MANY);
  if (room >= (count + 1) * TRIANGLE_BYTES) {
    context.warn(
      `The file holds more than the ${counted(count, 'triangle')} that its header declares; the rest was left out.`,
    );
  }
  const [welder, triangles] = [new Welder(), new Uint32Array(3 * count)];
  for (let triangle = 0; triangle < count; triangle++) {
    if ((triangle & PROGRESS_MASK) === 0) context.progress(triangle / count);
    for (let corner = 0; corner < 3; corner++) {
      const at = HEADER_BYTES + triangle * TRIANGLE_BYTES + NORMAL_BYTES + 12 * corner;
      triangles[3 * triangle + corner] = welder.vertexAt(
        view.getFloat32(at, true),
        view.getFloat32(at + 4, true),
        view.getFloat32(at + 8, true),
      );
    }
  }
  return meshOf(welder, triangles, context);
}

export function readTextStl(bytes: Uint8Array, context: ReadContext): Surface {
  const [scanner, welder, triangles] = [
    new Scanner(bytes, context.progress),
    new Welder(),
    new NumberList(Uint32Array),
  ];
  let [facets, closed] = [0, false];
  while (scanner.nextLine()) {
    // Line ends mean nothing in STL, but for ending the name of a solid.
    while (scanner.skipWord()) {
      closed = scanner.was('endsolid') || scanner.was('end');
      if (scanner.was('vertex')) {
        if (triangles.length === 3 * facets) throw scanner.unexpected('the end of a triangle');
        triangles.push(welder.vertexAt(scanner.number(), scanner.number(), scanner.number()));
      } else if (scanner.was('facet') || scanner.was('endfacet')) {
        if (triangles.length < 3 * facets) throw scanner.unexpected('a vertex');
        if (scanner.was('facet')) checkLimit('triangles', ++facets, TOO_MANY);
      } else if (scanner.was('normal')) for (let i = 0; i < 3; i++) scanner.skipWord();
      else if (closed || scanner.was('solid') || scanner.was('color')) break;
      else if (!scanner.was('outer') && !scanner.was('loop') && !scanner.was('endloop'))
        throw scanner.unexpected('a keyword of STL');
    }
  }
  if (!closed || triangles.length < 3 * facets) throw damaged('The last solid has no proper "endsolid"');
  return meshOf(welder, triangles.values, context);
}
