import { InputError, messageOf } from '../../kernels/support/errors.ts';
import { fileRefOf, type FileSource } from '../../runtime/documents/files.ts';
import { hashBytes } from '../../runtime/hash.ts';
import type { FileRef } from '../../runtime/params.ts';
import { savedFile, saveFile } from './library.ts';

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

/** Whether a file needs no supplying: any copy of the editor has one of its name. */
export const isBundled = ({ name }: FileRef): boolean => BUNDLED.includes(name);

export const inputFiles: FileSource = async (file) => {
  const kept = await savedFile(file.hash).then((blob) => blob && bytesOf(blob).catch(() => undefined));
  if (kept || !isBundled(file)) return kept;
  const bytes = await fetchOwn(`examples/${file.name}`).catch(() => undefined);
  return bytes && (await hashBytes(bytes)) === file.hash ? bytes : undefined;
};

/** Keeps a user's file as it is now, whatever later happens to it on disk. */
async function keepInput(file: File): Promise<FileRef> {
  const bytes = await bytesOf(file).catch((error: unknown) => {
    throw new InputError(`${file.name} could not be read (${messageOf(error)}). It must be a file of under 2 GB.`);
  });
  const ref = await fileRefOf(file.name, bytes);
  await saveFile(ref.hash, new Blob([bytes]));
  return ref;
}

/** Keeps files in natural name order, so that slice-2 comes before slice-10. */
export async function keepInputs(files: readonly File[]): Promise<FileRef[]> {
  const refs: FileRef[] = [];
  const { compare } = new Intl.Collator('en', { numeric: true });
  for (const file of files.toSorted((a, b) => compare(a.name, b.name))) refs.push(await keepInput(file));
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
