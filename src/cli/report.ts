import { bettiText } from '../kernels/verdict/findings.ts';
import { byteSize } from '../nodes/fact-text.ts';
import type { CommonOptions } from './options.ts';
import { type NodeOutcome, warningsOf, type WrittenFile } from './run-graph.ts';
import { printJson, printRows, warn } from './terminal.ts';

export interface Results {
  readonly nodes: readonly NodeOutcome[];
  readonly files: readonly WrittenFile[];
  /** The command's own keys for --json. */
  readonly figures?: object;
  /** The same for people. */
  readonly rows: readonly (readonly string[])[];
}

function fileRow({ path, bytes, betti }: WrittenFile): string[] {
  return ['Wrote', `${path} (${byteSize(bytes)})${betti ? `, whose images make ${bettiText(betti)}` : ''}`];
}

/** Prints results to stdout and warnings to stderr. */
export function report({ nodes, files, figures, rows }: Results, { json }: CommonOptions): void {
  const warnings = warningsOf(nodes);
  if (json) printJson({ ...figures, warnings, files: files.map(({ path, bytes }) => ({ path, bytes })), nodes });
  else printRows([...rows, ...files.map(fileRow)]);
  for (const warning of warnings) warn(warning);
}
