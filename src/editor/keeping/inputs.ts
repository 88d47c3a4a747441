import { inNaturalOrder } from '../../formats/data-set.ts';
import { InputError, messageOf } from '../../kernels/support/errors.ts';
import { fileRefOf, type FileSource } from '../../runtime/documents/files.ts';
import { hashBytes } from '../../runtime/hash.ts';
import type { FileRef } from '../../runtime/params.ts';
import { holdFile, savedFile, secureFiles } from './library.ts';

/** The data that ships in the examples folder. A graph can make the editor fetch these and nothing else. */
const BUNDLED = ['gyroid.ply', 'scan.nrrd'];

export async function bytesOf(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** A file from the editor's own folder. */
export async function fetchOwn(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok) throw new InputError(`${path} could not be fetched. Check that the editor is still being served.`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Whether the editor comes with a file of this name. Only the hash tells whether it is this one. */
export const hasBundledName = ({ name }: FileRef): boolean => BUNDLED.includes(name);

export const inputFiles: FileSource = async (file) => {
  const kept = await savedFile(file.hash).then((blob) => blob && bytesOf(blob).catch(() => undefined));
  if (kept || !hasBundledName(file)) return kept;
  const bytes = await fetchOwn(`examples/${file.name}`).catch(() => undefined);
  return bytes && (await hashBytes(bytes)) === file.hash ? bytes : undefined;
};

/** Holds a user's file as it is now, whatever later happens to it on disk. One from a folder is named "folder/file". */
async function holdInput(file: File): Promise<FileRef> {
  const bytes = await bytesOf(file).catch((error: unknown) => {
    throw new InputError(`${file.name} could not be read (${messageOf(error)}). It must be a file of under 2 GB.`);
  });
  const ref = await fileRefOf(file.name.replace(/^.*\//, ''), bytes);
  holdFile(ref.hash, new Blob([bytes]));
  return ref.name === file.name ? ref : { ...ref, path: file.name };
}

/** Makes files readable, so that they can be tried, and stores none. They come in natural name order. */
export async function holdInputs(files: readonly File[]): Promise<FileRef[]> {
  const refs: FileRef[] = [];
  for (const file of inNaturalOrder(files, ({ name }) => name)) refs.push(await holdInput(file));
  return refs;
}

export async function keepInputs(files: readonly File[]): Promise<FileRef[]> {
  const refs = await holdInputs(files);
  await secureFiles(refs, true);
  return refs;
}

// Held here, since a detached input may be collected while its chooser is open.
let input: HTMLInputElement;

/** Asks for files. Gives none if the user declines. */
export function chooseFiles(): Promise<File[]> {
  input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    for (const event of ['change', 'cancel']) input.addEventListener(event, () => resolve([...(input.files ?? [])]));
    input.click();
  });
}
