// The forms in which a graph travels: a graph file, a bundle with its data, a link, and a figure that carries a link.

import { deflateSync, Inflate, strToU8, unzipSync, zipSync, type Zippable } from 'fflate';
import { InputError, messageOf } from '../../kernels/support/errors.ts';
import type { Graph } from '../graph/graph.ts';
import { hashBytes } from '../hash.ts';
import type { Registry } from '../node.ts';
import type { FileRef } from '../params.ts';
import { filesOf } from './files.ts';
import { parseGraph, serializeGraph } from './graph-file.ts';

const GRAPH_ENTRY = 'graph.json';
const MOST_GRAPH_BYTES = 2 ** 23;
const MOST_DATA_BYTES = 2 ** 31;
const FRAGMENT = '#graph=';

export interface OpenedDocument {
  readonly graph: Graph;
  /** The data that came with it, by hash. */
  readonly files: Map<string, Uint8Array<ArrayBuffer>>;
}

/** A zip of the graph file and of its data as `data/HASH`. Equal contents give equal bytes. */
export function packBundle(
  graph: Graph,
  files: readonly { file: FileRef; bytes: Uint8Array }[],
): Uint8Array<ArrayBuffer> {
  const entries: Zippable = { [GRAPH_ENTRY]: strToU8(serializeGraph(graph)) };
  // Stored as they are: binary data hardly shrinks, and packing stays quick enough for the editor's main thread.
  for (const { file, bytes } of files) entries[`data/${file.hash}`] = [bytes, { level: 0 }];
  return zipSync(entries, { mtime: new Date(2000, 0) });
}

function tooLarge(what: string, most: number): InputError {
  return new InputError(`${what} is larger than the limit of ${most / 2 ** 20} MiB, so it was not opened.`);
}

/** Inflates a little at a time, so that a bomb is stopped near its limit. */
function inflateAtMost(packed: Uint8Array, most: number, what: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.min(most, 1040 * packed.length));
  let size = 0;
  const inflater = new Inflate((chunk) => {
    if (size + chunk.length > bytes.length)
      throw new InputError(`${what} unpacks to more than ${most} bytes, so it was not opened.`);
    bytes.set(chunk, size);
    size += chunk.length;
  });
  for (let at = 0; at < packed.length; at += 16384)
    inflater.push(packed.subarray(at, at + 16384), at + 16384 >= packed.length);
  return bytes.subarray(0, size);
}

/** Only the named entries are unpacked, into memory and within their stated sizes. Names never become paths. */
function unpack(zip: Uint8Array, names: ReadonlySet<string>, most: number): Record<string, Uint8Array<ArrayBuffer>> {
  let total = 0;
  try {
    return unzipSync(zip, {
      filter({ name, size, originalSize }) {
        if (names.has(name) && (total += Math.max(size, originalSize)) > most)
          throw tooLarge('What the bundle holds', most);
        return names.has(name);
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The bundle is damaged (${messageOf(error)}). Ask for it again.`);
  }
}

const wideEncodingOf = (bytes: Uint8Array): string | undefined =>
  ({ ÿþ: 'utf-16le', þÿ: 'utf-16be' })[String.fromCharCode(bytes[0], bytes[1])];

function decodeGraph(bytes: Uint8Array, registry: Registry): Graph {
  if (bytes.length > MOST_GRAPH_BYTES) throw tooLarge('The graph file', MOST_GRAPH_BYTES);
  const encoding = wideEncodingOf(bytes) ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('This is not a graph file, or not in UTF-8. If you edited it, save it as UTF-8.');
  }
  return parseGraph(text, registry);
}

/** What stands before the end of a link, near the start of a PNG or an SVG. */
export const FIGURE_MARK = 'porosheet-graph';
const FIGURE_OPENING = 4096;

const asText = (bytes: Uint8Array): string => new TextDecoder(wideEncodingOf(bytes) ?? 'latin1').decode(bytes);
const isFigure = (bytes: Uint8Array): boolean =>
  /^(.PNG|[^{]{0,3}\s*<(\?xml|svg))/s.test(asText(bytes.subarray(0, 64)));

/** Whether the opening bytes of a file are those of a figure with a graph in it. */
export function carriesGraph(bytes: Uint8Array): boolean {
  return isFigure(bytes) && asText(bytes.subarray(0, FIGURE_OPENING)).includes(FIGURE_MARK);
}

function graphInFigure(bytes: Uint8Array, registry: Registry): Graph {
  const link = carriesGraph(bytes) && /#graph=[\w-]*/.exec(asText(bytes.subarray(0, 2 * MOST_GRAPH_BYTES)))?.[0];
  const graph = link && graphFromFragment(link, registry);
  if (!graph)
    throw new InputError('This figure carries no graph. Use the file as the editor saved it, or its graph file.');
  return graph;
}

/** Opens a graph file, a bundle or a figure. */
export async function openDocument(bytes: Uint8Array, registry: Registry): Promise<OpenedDocument> {
  const files: OpenedDocument['files'] = new Map();
  if (isFigure(bytes)) return { graph: graphInFigure(bytes, registry), files };
  if (String.fromCharCode(bytes[0], bytes[1]) !== 'PK') return { graph: decodeGraph(bytes, registry), files };

  const text = unpack(bytes, new Set([GRAPH_ENTRY]), MOST_GRAPH_BYTES)[GRAPH_ENTRY] as Uint8Array | undefined;
  if (!text) throw new InputError(`This zip is not a Porosheet bundle: it has no ${GRAPH_ENTRY}.`);
  const graph = decodeGraph(text, registry);
  const wanted = new Map(filesOf(graph, registry).map((file) => [`data/${file.hash}`, file]));
  const entries = unpack(bytes, new Set(wanted.keys()), MOST_DATA_BYTES);
  for (const [name, file] of wanted) {
    if (!(name in entries)) continue;
    if ((await hashBytes(entries[name])) !== file.hash) {
      throw new InputError(`The bundle is damaged: "${file.name}" does not match its hash. Ask for it again.`);
    }
    files.set(file.hash, entries[name]);
  }
  return { graph, files };
}

/** The end of a link that holds a graph, though not its data. */
export function graphToFragment(graph: Graph): string {
  const packed = deflateSync(strToU8(JSON.stringify(JSON.parse(serializeGraph(graph)))), { level: 9 });
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return FRAGMENT + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The graph in a link, or undefined when the text holds none. Nothing is fetched. */
export function graphFromFragment(link: string, registry: Registry): Graph | undefined {
  const start = link.indexOf(FRAGMENT);
  if (start < 0) return undefined;
  let bytes: Uint8Array;
  try {
    const base64 = link
      .slice(start + FRAGMENT.length)
      .replaceAll('-', '+')
      .replaceAll('_', '/');
    bytes = inflateAtMost(
      Uint8Array.from(atob(base64), (char) => char.charCodeAt(0)),
      MOST_GRAPH_BYTES,
      'The graph in the link',
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The link is cut short or damaged. Ask for it again, or for the graph file.');
  }
  return decodeGraph(bytes, registry);
}
