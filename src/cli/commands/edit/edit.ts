import type { AddressInfo } from 'node:net';
import { InputError, messageOf } from '../../../kernels/support/errors.ts';
import { registry } from '../../../nodes/registry.ts';
import { filesOf } from '../../../runtime/documents/files.ts';
import { bundleOf, EDITOR_FOLDER, locateFile, openGraph } from '../../files/documents.ts';
import { LocalFiles } from '../../files/local-files.ts';
import { codeOf } from '../../files/system-error.ts';
import type { CommonOptions } from '../../running/options.ts';
import { print, printJson, warn } from '../../terminal/print.ts';
import { DEFAULT_PORT } from './port.ts';
import { serveEditor } from './server.ts';

async function bundleFrom(source: string): Promise<Uint8Array> {
  const library = { registry, files: new LocalFiles() };
  const { graph, folders } = await openGraph(source, library);
  for (const file of filesOf(graph, registry)) {
    await locateFile(file, folders, library.files).catch(() =>
      warn(`"${file.name}" was not found. The editor will ask for it.`),
    );
  }
  return bundleOf(graph, library);
}

export async function edit(
  source: string | undefined,
  { port, json }: CommonOptions & { port?: number },
): Promise<void> {
  const bundle = source === undefined ? undefined : await bundleFrom(source);
  const server = await serveEditor(EDITOR_FOLDER, port ?? DEFAULT_PORT, bundle).catch((error: unknown) => {
    const isTaken = codeOf(error) === 'EADDRINUSE';
    if (!isTaken || port !== undefined) {
      throw new InputError(
        `Cannot serve on port ${port ?? DEFAULT_PORT}: ${isTaken ? 'it is in use' : messageOf(error)}. Choose another with --port.`,
      );
    }
    warn(`Port ${DEFAULT_PORT} is in use, so another was taken. Work saved in the browser stays with its port.`);
    return serveEditor(EDITOR_FOLDER, 0, bundle);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  if (json) printJson({ url });
  else print(`The Porosheet editor is at ${url}\nPress Ctrl+C to stop.`);
}
