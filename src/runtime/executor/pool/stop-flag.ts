// How a busy worker learns that it should stop. It cannot take messages, and Chromium lets a terminated worker run on
// for two seconds. With shared memory the flag is a word in it. Without, it is a blob URL, raised by revoking it:
// a synchronous request is the only other thing that a busy worker can observe.

export type StopFlag = Int32Array | string;

export const canShareMemory = typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;

export function createStopFlag(): StopFlag {
  return canShareMemory ? new Int32Array(new SharedArrayBuffer(4)) : URL.createObjectURL(new Blob());
}

/** Also frees the flag, so raise it when the job ends in any way. */
export function raise(flag: StopFlag): void {
  if (typeof flag === 'string') URL.revokeObjectURL(flag);
  else Atomics.store(flag, 0, 1);
}

export function isRaised(flag: StopFlag): boolean {
  if (typeof flag !== 'string') return Atomics.load(flag, 0) === 1;
  try {
    const request = new XMLHttpRequest();
    request.open('GET', flag, false);
    request.send();
    return false;
  } catch {
    return true;
  }
}

let readable: boolean | undefined;

/** False on a host whose content policy refuses blob requests, where every flag would look raised. */
export function canReadFlag(flag: StopFlag): boolean {
  readable ??= typeof flag !== 'string' || !isRaised(URL.createObjectURL(new Blob()));
  return readable;
}
