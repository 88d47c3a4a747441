import * as z from 'zod/mini';
import { messageOf } from '../kernels/support/errors.ts';
import { EMPTY_GRAPH } from '../runtime/graph/graph.ts';
import { hashBytes } from '../runtime/hash.ts';
import { openBytes, openExample, openLink } from './actions/documents.ts';
import { listenToInput } from './commands/input.ts';
import { fetchOwn } from './keeping/inputs.ts';
import { storedValue } from './keeping/web-storage.ts';
import { App } from './panels/app.ts';
import { openAsWorkspace, resume, saveState } from './state/autosave.ts';
import { editor } from './state/editor.ts';
import { loadFont } from './viewers/drawing/font.ts';
import { attempt, notify } from './widgets/notices.ts';

/** Opens the graph that `porosheet edit GRAPH` serves, unless this tab has opened it before and may have edited it. */
async function openServed(): Promise<boolean> {
  const path = document.querySelector<HTMLMetaElement>('meta[name="porosheet-open"]')?.content;
  if (!path) return false;
  const bytes = await fetchOwn(path);
  const [hash, opened] = [await hashBytes(bytes), storedValue('sessionStorage', 'served', z.string())];
  if (hash === opened.read()) return false;
  await openBytes('The graph', bytes);
  opened.write(hash);
  return true;
}

/** Opens the first of these that there is. One that is broken says so, and gives way to the next. */
async function openFirst(): Promise<void> {
  const openStandard = () => openExample('paper.json').then(() => true);
  for (const open of [openLink, openServed, resume, openStandard]) {
    try {
      if (await open()) return;
    } catch (error) {
      notify({ text: messageOf(error), tone: 'error', lasting: true });
    }
  }
  await openAsWorkspace(EMPTY_GRAPH);
}

await loadFont();
const app = new App();
document.body.append(app);
await app.updateComplete;
await openFirst();
listenToInput();
addEventListener('hashchange', () => attempt(openLink));
addEventListener(
  'beforeunload',
  (event) => saveState() === 'unsaved' && editor.history.canStep(-1) && event.preventDefault(),
);
