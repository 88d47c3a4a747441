import { messageOf } from '../../kernels/support/errors.ts';

/** Text from a file or a graph must not be able to move the cursor or retitle the window. */
export function printable(text: string): string {
  return text.replaceAll(/[^\P{Cc}\n]/gu, '\uFFFD');
}

let results: 'stdout' | 'stderr' = 'stdout';

/** Prints results to stderr from now on, so that they do not run into a file that is written to stdout. */
export function leaveStdoutToFile(): void {
  results = 'stderr';
}

export function print(text: string): void {
  process[results].write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process[results].write(`${JSON.stringify(value, null, 2)}\n`);
}

export function note(text: string): void {
  process.stderr.write(`note: ${text}\n`);
}

export function fail(error: unknown): void {
  process.stderr.write(`error: ${printable(messageOf(error))}\n`);
  process.exitCode = 1;
}

export function warn(text: string): void {
  process.stderr.write(`warning: ${printable(text)}\n`);
}

export function printRows(rows: readonly (readonly string[])[]): void {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  for (const row of rows)
    print(
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    );
}
