// Files that are the slices of one scan.

import { InputError } from '../kernels/support/errors.ts';
import { onDemand } from '../kernels/support/on-demand.ts';
import { counted, listed } from '../kernels/support/text.ts';
import type { Grid } from '../kernels/values.ts';
import { familyOf, SLICE_FORMATS, type SliceFormat } from './input-formats.ts';
import { foreignByContent } from './readers/foreign.ts';
import { innerExtension } from './readers/names.ts';
import { damaged, type DataFile, naming, quoted, type ReadContext } from './readers/reader.ts';
import type { SliceFile } from './readers/slices/stack.ts';
import { fitsBinaryStl } from './signatures.ts';

const readDicomSeries = onDemand(async () => (await import('./readers/slices/dicom.ts')).readDicomSeries);
const stackedByName = onDemand(async () => (await import('./readers/slices/stack.ts')).stackedByName);

export function sliceFormatOf({ bytes }: DataFile): SliceFormat | undefined {
  return fitsBinaryStl(bytes) ? undefined : SLICE_FORMATS.findLast((format) => format.fits(bytes));
}

function notASlice({ name, bytes }: DataFile): InputError {
  const names = SLICE_FORMATS.map((format) => format.name);
  const fault =
    familyOf(name) === 'slice'
      ? (foreignByContent(bytes) ?? damaged(`The content does not start as a ${innerExtension(name)} file does`))
      : new InputError(
          `This is not a ${listed(names, 'or')} slice, and only slices load together. Give other files a Load each.`,
        );
  return new InputError(`${name}: ${fault.message}`);
}

export async function readSlices(files: readonly DataFile[], context: ReadContext): Promise<Grid> {
  const formats = files.map(sliceFormatOf);
  // A scanner leaves its log among the slices.
  const others = files.filter((_, i) => !formats[i]);
  const fault =
    others.find(({ name }) => familyOf(name) === 'slice') ??
    (2 * others.length >= files.length ? others[0] : undefined);
  if (fault) throw notASlice(fault);
  if (others.length > 0)
    context.warn(`Left out ${counted(others.length, 'file')} with no slice, such as ${quoted(others[0].name)}.`);
  const dicoms = files.filter((_, i) => formats[i]?.name === 'DICOM');
  if (dicoms.length + others.length === files.length) return readDicomSeries(dicoms, context);
  if (dicoms.length > 0)
    throw new InputError(`${dicoms[0].name}: This is DICOM, and other slices are not. Give slices of one kind.`);
  if (new Set(formats.filter(Boolean)).size > 1)
    context.warn('The slices are in several formats. Check that they are of one scan, and that none is there twice.');
  const opened: SliceFile[] = [];
  for (const [i, { name, bytes }] of files.entries()) {
    const open = formats[i]?.open;
    context.progress(0);
    if (open) opened.push({ name, ...(await naming(name, () => open(bytes, context, files.length === 1))) });
  }
  return stackedByName(opened, context);
}
