import { win32 } from 'node:path';

/** `\\?\`, `\\.\` and `\??\`, behind which any device or server can be named. */
const DEVICE = /^[\\/](?:[\\/][?.]|\?\?)[\\/]/;
const SERVER = /^[\\/]{2}/;

const shareOf = (path: string): string => win32.parse(win32.resolve(path)).root.toLowerCase();

/**
 * Whether Windows would contact a server to look at a path, other than the share that one of `folders` is on. It signs
 * in there as the user, so a graph from someone else must not be able to choose the server.
 */
export function leadsToOtherServer(path: string, folders: readonly string[]): boolean {
  return DEVICE.test(path) || (SERVER.test(path) && !folders.some((folder) => shareOf(folder) === shareOf(path)));
}
