export const isFull = (error: unknown): boolean => error instanceof Error && error.name === 'QuotaExceededError';

/** Why the browser did not store something. Its own words name parts of IndexedDB that mean nothing to a user. */
export function storageFault(error: unknown): string {
  return isFull(error) ? 'its storage is full' : 'it refuses storage, as a private window may';
}
