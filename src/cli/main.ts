#!/usr/bin/env node
import { discardUnfinishedFiles } from './files/file-sink.ts';
import { codeOf } from './files/system-error.ts';
import { programOn } from './program.ts';
import { startWorkers } from './running/workers.ts';
import { fail } from './terminal/print.ts';

process.on('exit', discardUnfinishedFiles);
for (const [signal, code] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }))
  process.on(signal, () => process.exit(code));
process.on('uncaughtException', (error) => {
  // A reader such as `head` may close the pipe when it has seen enough.
  if (codeOf(error) !== 'EPIPE') fail(error);
  process.exit();
});
await programOn(startWorkers).parseAsync().catch(fail);
