import { InputError } from '../../kernels/support/errors.ts';
import { bettiText } from '../../kernels/verdict/findings.ts';
import type { FileSink } from '../../runtime/executor/task.ts';
import { byteSize } from '../../runtime/fact-text.ts';
import { isFull } from '../keeping/storage-fault.ts';
import { executor } from '../state/engine.ts';
import { ConfirmDialog } from '../widgets/confirm-dialog.ts';
import { download } from '../widgets/download.ts';
import { dismiss, notify } from '../widgets/notices.ts';

/** Past this the user is asked first, and the file goes straight to disk where the browser allows it. */
const LARGE_BYTES = 200e6;
/** Chunks become blobs of about this size as they come, which the browser can move out of memory. */
const BLOB_BYTES = 2 ** 24;

type Chunk = Uint8Array<ArrayBuffer>;
type SavePicker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

const underWay = new Set<string>();

function blobSink(name: string): FileSink {
  const blobs: Blob[] = [];
  const chunks: Chunk[] = [];
  let held = 0;
  return {
    async write(chunk) {
      chunks.push(chunk as Chunk);
      held += chunk.length;
      if (held < BLOB_BYTES) return;
      blobs.push(new Blob(chunks.splice(0)));
      held = 0;
    },
    close: async () => download(name, new Blob([...blobs, ...chunks], { type: 'application/octet-stream' })),
    discard: async () => void (blobs.length = chunks.length = 0),
  };
}

async function diskSink(handle: FileSystemFileHandle): Promise<FileSink> {
  const stream = await handle.createWritable();
  return { write: (chunk) => stream.write(chunk as Chunk), close: () => stream.close(), discard: () => stream.abort() };
}

async function write(id: string, name: string, open: () => Promise<FileSink>): Promise<void> {
  const key = `export ${id}`;
  if (underWay.has(key)) return;
  const abort = new AbortController();
  const action = { label: 'Cancel', run: () => abort.abort() };
  const show = (progress: number) => {
    if (!abort.signal.aborted) notify({ text: `Writing ${name}`, progress, action, lasting: true }, key);
  };
  underWay.add(key);
  show(0);
  try {
    const { printBetti } = (await executor.write(id, open, show, abort.signal)).facts;
    if (Array.isArray(printBetti)) notify({ text: `The images of ${name} make ${bettiText(printBetti)}.` });
  } catch (error) {
    throw isFull(error)
      ? new InputError(`${name} was not saved: the disk is full. Make room, or save it elsewhere.`)
      : error;
  } finally {
    underWay.delete(key);
    dismiss(key);
  }
}

/** The size of the file that a node would write, once it has run. */
export function exportSize(id: string): number | undefined {
  const bytes = executor.state(id).report?.facts.bytes;
  return typeof bytes === 'number' ? bytes : undefined;
}

export async function exportFile(id: string): Promise<void> {
  const [name, size] = [executor.fileNameOf(id), exportSize(id) ?? 0];
  if (name === undefined) return;
  const toBlob = async () => blobSink(name);
  if (size < LARGE_BYTES) return write(id, name, toBlob);
  const run = async () => {
    const handle = await (window as { showSaveFilePicker?: SavePicker }).showSaveFilePicker?.({ suggestedName: name });
    await write(id, name, handle ? () => diskSink(handle) : toBlob);
  };
  const text = `${name} will take about ${byteSize(size)}. A lower resolution or thicker layers would make it smaller.`;
  new ConfirmDialog('This is a large file', text, { label: 'Save it', run }).show();
}
