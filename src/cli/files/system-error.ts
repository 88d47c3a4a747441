import { InputError, messageOf } from '../../kernels/support/errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  EEXIST: 'a part of the path is not a folder. Check the path.',
  EACCES: 'permission is denied. Choose another place, or change its permissions.',
  EPERM: 'permission is denied. Choose another place, or change its permissions.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space.',
  EDQUOT: 'the disk quota is used up. Free some space.',
  ELOOP: 'its symbolic links go round in a circle. Mend them.',
  EPIPE: 'the program that was reading it has stopped.',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than the limit of 2 GiB. Thin it out, or save it in a binary format.',
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Awaits file work, and words its failure for the user. `action` follows "Cannot". */
export async function attempt<T>(action: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw new InputError(`Cannot ${action}: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  }
}
