// Picks the writer for a file name and a value.

import { strutCount } from '../kernels/geometry/parts.ts';
import { InputError } from '../kernels/support/errors.ts';
import { extensionOf, listed } from '../kernels/support/text.ts';
import type { Kind } from '../kernels/values.ts';
import {
  type Format,
  FORMATS,
  type Prepared,
  type Trait,
  type Writable,
  type WriteSettings,
} from './output-formats.ts';
import { NO_TRIANGLES } from './writers/passes.ts';

export type { Prepared, Writable };

/** Each kind in words, and a node that gives it. A new kind is either listed here or left out of `Writable`. */
const SOURCES: Record<Writable['kind'], readonly [what: string, node: string]> = {
  slices: ['slices', 'Slice'],
  mesh: ['a mesh', 'Mesh'],
  solid: ['a solid', 'Fill'],
  points: ['points', 'Sample Surface'],
  grid: ['a grid', 'Sample'],
  spline: ['a spline', 'LSPIA'],
  diagram: ['a diagram', 'Persistence'],
  range: ['a range', 'Cluster'],
  table: ['a table', 'a measuring node'],
};

export const WRITABLE_KINDS = Object.keys(SOURCES) as Writable['kind'][];

const extensionsWhere = (fits: (format: Format) => boolean): string[] =>
  [...FORMATS].flatMap(([extension, format]) => (fits(format) ? extension : []));

const either = (words: Iterable<string>) => listed([...words], 'or');

function formatOf(fileName: string): Format {
  const known = FORMATS.get(extensionOf(fileName));
  if (known) return known;
  throw new InputError(
    `The extension of ${JSON.stringify(fileName)} names no format that can be written. End the name with ${either(FORMATS.keys())}.`,
  );
}

/** The kinds of value that a file of this name can hold, the most usual first. Throws for an unknown extension. */
export function kindsFor(fileName: string): Kind[] {
  return [...formatOf(fileName).kinds];
}

/** The extensions, with their dots, of the files that can hold any value of a kind. */
export function extensionsFor(kind: Kind): string[] {
  return extensionsWhere(({ kinds, trait }) => trait !== 'hexahedral' && kinds.some((own) => own === kind));
}

export const extensionsWith = (wanted: Trait): string[] => extensionsWhere(({ trait }) => trait === wanted);

/** The extensions for each kind, in sentences. */
export const FORMATS_TEXT = [
  ...WRITABLE_KINDS.map((kind) => `For ${SOURCES[kind][0]}: ${extensionsFor(kind).join(', ')}.`),
  `From Hex Mesh: ${extensionsWith('hexahedral').join(', ')}.`,
].join(' ');

/** Checks that a value can be written as asked. No bytes are made until the result is read. */
export function prepareFile(value: Writable, settings: WriteSettings): Prepared {
  const chosen = formatOf(settings.file);
  if (!chosen.kinds.includes(value.kind)) {
    const wanted = either(chosen.kinds.map((kind) => `${SOURCES[kind][0]} from ${SOURCES[kind][1]}`));
    throw new InputError(
      `A ${extensionOf(settings.file)} file cannot hold ${SOURCES[value.kind][0]}. Wire ${wanted} instead, or end the name with ${either(extensionsFor(value.kind))}.`,
    );
  }
  if (value.kind === 'mesh' && value.triangles.length + strutCount(value) === 0) {
    throw new InputError(NO_TRIANGLES);
  }
  return chosen.prepare(value, settings);
}
