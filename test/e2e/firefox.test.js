import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { firefoxPath, node, until } from './app.js';
import { cloud, open, run, smallGraph } from './fixtures.js';

describe('in Firefox', { skip: !firefoxPath && 'Firefox is not installed' }, () => {
  test('a cloud is thickened, compared and kept, and its STL is the one that the command line writes', async (t) => {
    const ply = await cloud('part.ply');
    const app = await open(t, smallGraph({ type: 'load', params: {} }), { firefox: true });
    // Headless Firefox dismisses its file chooser at once, and cannot be sent a real drop.
    await app.page.evaluate(
      (selector, base64) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], 'part.ply'));
        deep(selector)[0].dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, composed: true }));
      },
      node('load'),
      readFileSync(ply, 'base64'),
    );
    await app.status('export', 'computed');
    await app.text('ps-viewers > dd', /mm/);
    await app.set('optimize', 'volume', '0.4, 0.5');
    await app.set('export', 'file', 'part.stl');
    await until('two walls', async () => (await app.table()).filter((row) => Number(row['c (mm)'])).length === 2);
    await app.saved();
    await app.reload();
    await app.settled();
    const stl = await app.download(() => app.button('Download', node('export')));
    const { files } = await run(await app.download(() => app.menu('File', 'Save bundle')));
    assert.equal(files.length, 2);
    assert.ok(readFileSync(stl).equals(readFileSync(files[0])));
  });
});
