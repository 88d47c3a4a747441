// XML as a stream of elements, since a mesh's does not fit in a string. Entities are never expanded.

import { once } from '../../../kernels/support/on-demand.ts';
import { type Progress, silent } from '../../../kernels/support/progress.ts';
import { asUtf8 } from '../../encoding.ts';
import { damaged, decoding } from '../reader.ts';

/** A TIFF needs it only for an OME description. */
const saxen = once(() => import('saxen'));
const CHUNK_BYTES = 2 ** 22;

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Elements are named without their namespace's prefix. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export async function walkXml(bytes: Uint8Array, visitor: XmlVisitor, progress: Progress = silent): Promise<void> {
  const { Parser } = await saxen();
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  const fail = (): never => {
    throw damaged('The XML is not well formed');
  };
  const parser = new Parser()
    .on('openTag', (name, attributes) => visitor.open(local(name), attributes() || {}))
    .on('closeTag', (name) => visitor.close?.(local(name)))
    .on('text', (text) => visitor.text?.(text))
    .on('warn', fail)
    .on('error', fail);
  const [text, decoder] = [asUtf8(bytes), new TextDecoder()];
  for (let at = 0; at < text.length; at += CHUNK_BYTES) {
    progress(at / text.length);
    decoding('The XML', () => parser.write(decoder.decode(text.subarray(at, at + CHUNK_BYTES), { stream: true })));
  }
  parser.end();
}
