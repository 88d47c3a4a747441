import { countsText, remedyText } from '../../kernels/printing/findings.ts';
import { bettiText } from '../../kernels/verdict/findings.ts';
import { SET_EXPORT } from '../../nodes/output/print-check.ts';
import { byteSize } from '../../runtime/fact-text.ts';
import { printJson, printRows, warn } from '../terminal/print.ts';
import type { CommonOptions } from './options.ts';
import { type NodeOutcome, warningsOf } from './outcomes.ts';
import type { WrittenFile } from './outputs.ts';

export interface Results {
  readonly nodes: readonly NodeOutcome[];
  readonly files: readonly WrittenFile[];
  /** The command's own keys for --json. */
  readonly figures?: object;
  /** The same for people. */
  readonly rows: readonly (readonly string[])[];
}

function fileRows({ path, bytes, print }: WrittenFile): string[][] {
  const wrote = `${path} (${byteSize(bytes)})`;
  if (!print) return [['Wrote', wrote]];
  const remedies = remedyText(print);
  return [
    ['Wrote', `${wrote}, whose images make ${bettiText(print.betti)}`],
    ['Print Check', countsText(print)],
    ...(remedies ? [['Remedies', remedies]] : []),
  ];
}

/** With several outputs, the setting that a warning names is that of its own Export. */
function withOwnId(node: NodeOutcome): NodeOutcome {
  return { ...node, warnings: node.warnings.map((text) => text.replaceAll(SET_EXPORT, `--set ${node.id}.`)) };
}

/** Prints results to stdout and warnings to stderr. */
export function report({ nodes: outcomes, files, figures, rows }: Results, { json }: CommonOptions): void {
  const nodes = outcomes.map(withOwnId);
  const warnings = warningsOf(nodes);
  const print = files.find((file) => file.print)?.print;
  if (json) printJson({ ...figures, ...(print && { print }), warnings, files, nodes });
  else printRows([...rows, ...files.flatMap(fileRows)]);
  for (const warning of warnings) warn(warning);
}
