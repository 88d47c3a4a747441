// What a spline file of version 2 keeps of its surface, as JSON after the controls.
import * as z from 'zod/mini';
import { countOf } from '../kernels/lattice.ts';
import type { Provenance } from '../kernels/values.ts';
import { damaged } from './readers/reader.ts';

type Notes = Pick<Provenance, 'survey' | 'signed' | 'factor'>;

function notesSchema() {
  const triple = <T extends z.ZodMiniType>(item: T) => z.tuple([item, item, item]);
  const [place, length] = [triple(z.number()), z.number().check(z.minimum(0))];
  const [count, positive] = [z.int().check(z.minimum(0)), z.number().check(z.positive())];
  const map = z
    .object({
      shape: triple(z.int().check(z.positive())),
      box: z.object({ min: place, max: place }),
      values: z.pipe(
        z.array(positive),
        z.transform((values) => Float32Array.from(values)),
      ),
    })
    .check(z.refine(({ shape, values }) => countOf(shape) === values.length));
  const mesh = z.object({
    kind: z.literal('mesh'),
    betti: triple(count),
    closed: z.boolean(),
    hasStruts: z.boolean(),
    leastHole: z.nullable(length),
    leastFeature: z.optional(length),
  });
  const cloud = z.object({
    kind: z.literal('cloud'),
    spacing: positive,
    local: map,
    lines: z.nullable(z.enum(['rows', 'other'])),
    scatter: length,
    roughness: z.nullable(z.enum(['noise', 'two-sheets', 'folds'])),
    strays: z.nullable(z.object({ count, place, coreSide: length })),
  });
  return z.object({
    survey: z.optional(z.union([mesh, cloud])),
    signed: z.optional(z.literal(true)),
    factor: z.optional(map),
  });
}

/** Empty when there is nothing that version 1 cannot hold. */
export function encodeNotes({ survey, signed, factor }: Notes = {}): Uint8Array {
  if (!survey && !signed && !factor) return new Uint8Array();
  const listed = (_: string, item: unknown) => (item instanceof Float32Array ? Array.from(item) : item);
  return new TextEncoder().encode(JSON.stringify({ survey, signed, factor }, listed));
}

export function decodeNotes(bytes: Uint8Array): Notes {
  try {
    return notesSchema().parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    throw damaged("The notes on the spline's surface cannot be read");
  }
}
