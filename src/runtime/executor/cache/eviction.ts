export interface Usage {
  readonly name: string;
  readonly bytes: number;
  readonly usedAt: number;
}

export function totalBytes(entries: readonly Usage[]): number {
  return entries.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** The least recently used entries that must go for the rest to fit. */
export function overflowOf(entries: readonly Usage[], mostBytes: number): Usage[] {
  let kept = 0;
  return entries.toSorted((a, b) => b.usedAt - a.usedAt).filter(({ bytes }) => (kept += bytes) > mostBytes);
}
