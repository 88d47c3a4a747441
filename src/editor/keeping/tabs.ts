// What tabs know of each other. Plain HTTP has no locks: there every lock is granted, and only the channel tells.

export type Unlock = () => void;

const [WRITING, OPEN] = ['porosheet.', 'porosheet-open.'];

/** Resolves to nothing when `ifAvailable` is set and another tab has the lock. */
function lock(name: string, options: LockOptions): Promise<Unlock | undefined> {
  return new Promise((resolve) => {
    const hold = (held: Lock | null) => (held ? new Promise<void>((unlock) => resolve(unlock)) : resolve(undefined));
    (async () => navigator.locks.request(name, options, hold))().catch(() => resolve(() => {}));
  });
}

/** Only one tab at a time may write to a workspace. */
export const lockForWriting = (id: string) => lock(WRITING + id, { ifAvailable: true });

/** Any number of tabs may have it open, and each keeps it from being deleted. */
export const markOpen = (id: string) => lock(OPEN + id, { mode: 'shared' });

/** The workspaces that some tab has open. */
export async function openWorkspaces(): Promise<Set<string>> {
  const { held = [] } = await (async () => navigator.locks.query())().catch((): LockManagerSnapshot => ({}));
  return new Set(held.flatMap(({ name }) => (name?.startsWith(OPEN) ? name.slice(OPEN.length) : [])));
}

/** Does the work only if no tab has the workspace open, and returns whether it did. */
export async function ifUnused(id: string, work: () => Promise<void>): Promise<boolean> {
  const unlocks = [await lock(OPEN + id, { ifAvailable: true }), await lockForWriting(id)];
  const isUnused = !unlocks.includes(undefined);
  try {
    if (isUnused) await work();
    return isUnused;
  } finally {
    for (const unlock of unlocks) unlock?.();
  }
}

const CHANNEL = 'porosheet-work';
const channel = new BroadcastChannel(CHANNEL);

/** Tells every tab, this one too, that something has gone from the database. */
export const tellOfLoss = (): void => channel.postMessage('loss');

/** Calls the listener when what is stored may have changed behind this tab's back. Returns the way to stop. */
export function onPossibleLoss(listener: () => void): () => void {
  const own = new BroadcastChannel(CHANNEL);
  own.addEventListener('message', listener);
  addEventListener('focus', listener);
  return () => {
    own.close();
    removeEventListener('focus', listener);
  };
}
