import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { inNaturalOrder } from '../../formats/data-set.ts';
import { companionOf } from '../../formats/read-file.ts';
import { fileRefOf, type FileSource, MissingFileError } from '../../runtime/documents/files.ts';
import { hashBytes } from '../../runtime/hash.ts';
import type { FileRef } from '../../runtime/params.ts';
import { companionPath, filesAt } from './data-paths.ts';
import { attempt } from './system-error.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export async function readBytes(path: string): Promise<Bytes> {
  const buffer = await attempt(`read ${path}`, readFile(path));
  // A small Buffer shares its memory with others, and could not be moved to a worker.
  return buffer.length === buffer.buffer.byteLength ? new Uint8Array(buffer.buffer) : new Uint8Array(buffer);
}

/** The data files that graphs may use, by hash. */
export class LocalFiles {
  readonly #paths = new Map<string, string>();
  /** Several paths share a hash when slices are blank. */
  readonly #read = new Set<string>();
  readonly #held = new Map<string, Bytes>();
  /** The last file that was hashed, so that using it does not read it again. */
  #fresh?: { hash: string; bytes: Bytes };

  get paths(): string[] {
    return [...this.#read];
  }

  pathOf({ hash }: FileRef): string | undefined {
    return this.#paths.get(hash);
  }

  async add(path: string): Promise<FileRef> {
    const bytes = await readBytes(path);
    const file = await fileRefOf(basename(path), bytes);
    this.#paths.set(file.hash, resolve(path));
    this.#read.add(resolve(path));
    this.#fresh = { hash: file.hash, bytes };
    return file;
  }

  /** The files of one data set, given as files, folders or patterns. They come in natural order, unless the list is `inOrder`. */
  async addAll(given: readonly string[], inOrder = false): Promise<FileRef[]> {
    const found: string[][] = [];
    for (const path of given) found.push(inNaturalOrder(await filesAt(path), String));
    const paths = inOrder ? found.flat() : inNaturalOrder(found.flat(), String);
    const files = [];
    for (const path of paths) files.push(await this.add(path));
    const alone = paths.length === 1 && this.#fresh;
    const named = alone && (await companionOf({ name: files[0].name, bytes: alone.bytes }));
    const companion = named && (await companionPath(paths[0], named));
    return companion ? [...files, await this.add(companion)] : files;
  }

  hold(hash: string, bytes: Bytes): void {
    this.#held.set(hash, bytes);
  }

  /** Looks for a graph's file in some folders. Only a regular file of the right size is ever read. */
  async locate(file: FileRef, folders: readonly string[]): Promise<void> {
    if (this.#held.has(file.hash) || this.#paths.has(file.hash)) return;
    const names = [file.path ?? [], basename(file.name)].flat();
    let differs: string | undefined;
    for (const path of folders.flatMap((folder) => names.map((name) => resolve(folder, name)))) {
      const found = await stat(path).catch(() => undefined);
      if (!found?.isFile()) continue;
      if (found.size === file.size && (await this.add(path)).hash === file.hash) return;
      differs ??= path;
    }
    const remedy = 'Put it beside the graph, or choose other data with --set NODE.file=PATH.';
    throw new MissingFileError(file, differs ? `${differs} has other contents: its hash differs. ${remedy}` : remedy);
  }

  readonly source: FileSource = async ({ hash }) => {
    const [fresh, path] = [this.#fresh, this.#paths.get(hash)];
    if (fresh?.hash === hash) {
      this.#fresh = undefined;
      return fresh.bytes;
    }
    if (path === undefined) return this.#held.get(hash)?.slice();
    const bytes = await readBytes(path);
    return (await hashBytes(bytes)) === hash ? bytes : undefined;
  };
}
