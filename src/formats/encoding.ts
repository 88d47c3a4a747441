// Text stays in bytes, since a large file does not fit in a string.

const BLOCK = 2 ** 22;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Each character as one byte, as signatures are written. */
export function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export function textOf(bytes: Uint8Array, from: number, to: number): string {
  return decoder.decode(bytes.subarray(from, to));
}

/** Whether bytes start with one of some signatures, each written in Latin-1. */
export function startsWith(bytes: Uint8Array, signatures: readonly string[]): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  return signatures.some((signature) => start.startsWith(signature));
}

/** Where some ASCII text first lies, or −1. */
export function indexOfText(bytes: Uint8Array, text: string, from = 0): number {
  for (let at = bytes.indexOf(text.charCodeAt(0), from); at >= 0; at = bytes.indexOf(text.charCodeAt(0), at + 1)) {
    if (textOf(bytes, at, at + text.length) === text) return at;
  }
  return -1;
}

/** The byte order of UTF-16 text, told by its mark or by the zero half of each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Samples of 16 bits after a short header have zero halves too.
  if (bytes.subarray(0, 8).every((byte) => byte > 0 && byte < 128)) return undefined;
  const units = Math.min(256, Math.floor(bytes.length / 2));
  let lean = 0;
  for (let unit = 0; unit < units; unit++) lean += Math.sign(bytes[2 * unit]) - Math.sign(bytes[2 * unit + 1]);
  if (Math.abs(lean) <= 0.8 * units) return undefined;
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** Turns UTF-16 into UTF-8 and drops a byte-order mark. Other code pages agree with UTF-8 on every digit. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  if (order) {
    const [wide, chunks] = [new TextDecoder(order), [] as Uint8Array[]];
    for (let at = 0; at < bytes.length; at += BLOCK) {
      chunks.push(utf8(wide.decode(bytes.subarray(at, at + BLOCK), { stream: at + BLOCK < bytes.length })));
    }
    return joined(chunks);
  }
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  return bytes.subarray(start);
}

export const [LF, CR] = [10, 13];

/** The number, from 1, of the line that holds a byte. */
export function lineAt(bytes: Uint8Array, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
  return line;
}

/** Where the line after the one that holds a byte starts. */
export function nextLineAt(bytes: Uint8Array, from: number): number {
  const end = lineEnd(bytes, from);
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

/** Where the line that holds a byte ends. */
export function lineEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}
