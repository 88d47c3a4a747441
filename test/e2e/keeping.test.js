import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { root } from '../support/shared.js';
import { node, param, until } from './app.js';
import { fragmentOf, graphOf, open, profile, write } from './fixtures.js';

const loading = (title) => graphOf(title, [{ id: 'load', type: 'load', params: {} }]);
const numbered = (title) => graphOf(title, [{ id: 'number', type: 'number', params: { value: 1 } }]);
const valueIn = async (app) => (await app.graph()).nodes[0].params.value;
const points = (count) => Array.from({ length: count }, (_, i) => `${i % 5} ${i % 7} ${i % 11}\n`).join('');
const before = (script) => ({ prepare: (page) => page.evaluateOnNewDocument(script) });

/** What the database holds, read past the editor: the workspaces' titles and the files' texts. */
function storedIn({ page }) {
  return page.evaluate(async () => {
    const answer = (request) =>
      new Promise((resolve, reject) =>
        Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
      );
    const request = indexedDB.open('porosheet-work');
    request.onupgradeneeded = () => request.transaction.abort();
    const db = await answer(request).catch(() => undefined);
    if (!db) return undefined;
    const all = (store) => answer(db.transaction(store).objectStore(store).getAll());
    const [workspaces, blobs] = await Promise.all([all('workspaces'), all('files')]);
    db.close();
    const files = await Promise.all(blobs.map((blob) => blob.text()));
    return { titles: workspaces.map(({ title }) => title).sort(), files };
  });
}

const untilStored = (app, wanted) =>
  until(JSON.stringify(wanted), async () => JSON.stringify(await storedIn(app)) === JSON.stringify(wanted));

async function load(app, count) {
  await app.drop([write('cloud.xyz', points(count))], `${node('load')} > header`);
  await until('the file', async () => (await app.graph()).nodes[0].params.file?.[0]?.size === points(count).length);
  await app.saved();
}

async function switchTo(app, title) {
  await app.page.bringToFront();
  await app.page.goto(app.profile.url + fragmentOf(loading(title)));
  await app.titled(title);
  await app.saved();
}

async function leaveAndReopen(app, title) {
  await app.menu('File', 'New graph');
  await app.titled('');
  await app.menu('File', 'Workspaces');
  await app.text('ps-workspaces > li', new RegExp(`${title}.*Not saved`));
  await app.button(`Open ${title}`);
}

async function emptyBin(app) {
  await app.button('Empty the bin');
  await app.button('Erase for good');
}

test('a workspace cannot be deleted while another tab has it, even one that only looks at it', async (t) => {
  const first = await open(t, loading('Shared'));
  const second = await first.profile.open();
  await switchTo(first, 'Own');
  await first.menu('File', 'Workspaces');
  await first.text('ps-workspaces > li', /Shared.*In another tab/);
  assert.ok(!(await first.read('ps-workspaces > button', 'ariaLabel')).includes('Delete Shared'));

  await second.page.close();
  await until('the lock to go', () =>
    first.page.evaluate(async () => (await navigator.locks.query()).held.length === 2),
  );
  await first.press('Escape');
  await first.menu('File', 'Workspaces');
  await first.centre('ps-workspaces > button', 'Delete Shared');
  // As if a tab had opened it since the list was drawn.
  await first.page.evaluate(() => {
    const { id } = deep('ps-workspaces')[0].workspaces.find(({ title }) => title === 'Shared');
    const hold = (held) => () => new Promise((release) => held((window.release = release) && true));
    return new Promise((held) => void navigator.locks.request(`porosheet-open.${id}`, { mode: 'shared' }, hold(held)));
  });
  await first.button('Delete Shared');
  await first.text('ps-workspaces > [role=alert]', /"Shared" is open in another tab/);
  assert.deepEqual((await storedIn(first)).titles, ['Own', 'Shared']);
});

test('without locks, as on plain HTTP, the tab that has a deleted workspace stores it again with its data', async (t) => {
  const noLocks = before(() => delete Navigator.prototype.locks);
  const first = await open(t, loading('Shared'), noLocks);
  await load(first, 20);
  await first.reload();
  const second = await first.profile.open({ fragment: fragmentOf(loading('Own')), ...noLocks });
  const savedAt = async () =>
    (await second.read('ps-workspaces', 'workspaces'))[0].find(({ title }) => title === 'Shared')?.savedAt;
  await second.menu('File', 'Workspaces');
  const earlier = await until('the list', savedAt);
  await second.button('Delete Shared');
  await until('it to come back', async () => {
    await second.page.evaluate(() => dispatchEvent(new Event('focus')));
    return (await savedAt()) > earlier;
  });
  await untilStored(second, { titles: ['Own', 'Shared'], files: [points(20)] });
});

test('emptying the bin spares the files that undo leads to, and undo stores again one that has gone', async (t) => {
  const first = await open(t, loading('Work'));
  await load(first, 20);
  await first.reload();
  await load(first, 30);
  const second = await first.profile.open({ fragment: fragmentOf(loading('Spare')) });
  await load(second, 40);
  await switchTo(second, 'Own');
  await second.menu('File', 'Workspaces');
  await second.button('Delete Spare');
  await emptyBin(second);
  await second.text('ps-workspaces > p', /bin is empty/);
  const { titles, files } = await storedIn(second);
  assert.deepEqual(
    [titles, files.sort()],
    [
      ['Own', 'Work'],
      [points(20), points(30)],
    ],
  );
  await second.page.evaluate(async () => {
    const request = indexedDB.open('porosheet-work');
    await new Promise((resolve) => (request.onsuccess = resolve));
    const change = request.result.transaction('files', 'readwrite');
    change.objectStore('files').clear();
    await new Promise((resolve) => (change.oncomplete = resolve));
    request.result.close();
  });
  await first.page.bringToFront();
  await first.button('Undo');
  await first.saved();
  assert.ok((await storedIn(first)).files.includes(points(20)));
});

test('a tab with no changes of its own takes up the newest state, and undo and redo outlast a reload', async (t) => {
  const first = await open(t, numbered('Work'));
  const second = await first.profile.open();
  const change = async (value) => {
    await first.page.bringToFront();
    await first.set('number', 'value', value);
    await first.saved();
  };
  await change(2);
  await second.page.bringToFront();
  await second.page.evaluate(() => dispatchEvent(new Event('focus')));
  await second.notice(/changed in another tab/);
  assert.equal(await valueIn(second), 2);
  await second.page.goto(`${second.profile.url}icon.svg`);
  await change(3);
  await first.page.close();
  await second.page.goto(second.profile.url);
  await second.saved();
  assert.equal(await valueIn(second), 3);

  await second.button('Undo');
  await second.saved();
  await second.reload();
  const values = [await valueIn(second)];
  for (const step of ['Undo', 'Redo', 'Redo']) values.push(await second.button(step).then(() => valueIn(second)));
  assert.deepEqual([values, (await storedIn(second)).titles], [[2, 1, 2, 3], ['Work']]);
});

test('copies are told apart, and a double click on Delete destroys nothing', async (t) => {
  const app = await open(t, numbered('Work'));
  for (const value of [2, 3]) {
    await app.set('number', 'value', value);
    await app.page.goto(app.profile.url + fragmentOf(numbered('Work')));
    await until('a fresh copy', async () => (await valueIn(app)) === 1);
  }
  await app.menu('File', 'Workspaces');
  const rows = async () => (await app.read('ps-workspaces > li')).map((row) => /^.*Value \d/.exec(row)[0]);
  await app.click(await app.centre('ps-workspaces > button', 'Delete Work'), { count: 2 });
  await app.text('ps-workspaces > li', /Value 3.*Deleted/);
  assert.deepEqual(await rows(), ['Work (3) Value 1', 'Work (2) Value 3', 'Work Value 2']);
  await app.reload();
  await app.menu('File', 'Workspaces');
  await app.text('ps-workspaces > p', /holds 1 deleted workspace\./);
  assert.equal((await rows()).length, 2);
  await app.button('Show deleted');
  await app.button('Restore Work (2)');
  await app.button('Rename Work (2)');
  await app.fill('ps-workspaces > input', 'Third');
  await app.button('Open Third');
  await app.titled('Third');
  assert.equal(await valueIn(app), 3);
});

test('full storage is told for as long as work is unsaved, which is stored once there is room', async (t) => {
  const app = await open(t, numbered('Work'));
  await app.page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...values) {
      if (window.isFull && this.name === 'workspaces') throw new DOMException('', 'QuotaExceededError');
      return put.apply(this, values);
    };
  });
  const setFull = (isFull) => app.page.evaluate((value) => (window.isFull = value), isFull);
  for (const value of [2, 3]) {
    await setFull(true);
    await app.set('number', 'value', value);
    await app.text('ps-toolbar > .save', /Not saved/);
    await app.notice(/not keeping your work: its storage is full/);
    if (value === 3) await leaveAndReopen(app, 'Work');
    await setFull(false);
    await app.page.evaluate(() => dispatchEvent(new Event('focus')));
    await app.saved();
    assert.deepEqual([await app.read('ps-notices > span'), await valueIn(app)], [[], value]);
  }
  assert.deepEqual((await storedIn(app)).titles, ['Work']);
  await app.reload();
  assert.deepEqual(await app.read(param('number', 'value'), 'value'), ['3']);
});

test("work that is open when the site's data is cleared is stored again", async (t) => {
  const app = await open(t, loading('Work'));
  await load(app, 20);
  const devtools = await app.page.createCDPSession();
  const clear = () =>
    devtools.send('Storage.clearDataForOrigin', { origin: new URL(app.page.url()).origin, storageTypes: 'indexeddb' });
  await clear();
  await untilStored(app, { titles: ['Work'], files: [points(20)] });
  await app.saved();
  assert.deepEqual(await app.read('ps-notices > span'), []);

  // On disk, though not in a private window, a blob that came from the database goes with it.
  await app.page.evaluate(() => (Blob.prototype.slice = () => ({ arrayBuffer: () => Promise.reject(new Error()) })));
  await clear();
  await app.notice(/"cloud\.xyz" was cleared/);
  await app.text('ps-toolbar > .save', /Not saved/);
  await app.page.reload();
  await app.notice(/needs the file "cloud\.xyz"/);
  await load(app, 20);
  await untilStored(app, { titles: ['Work'], files: [points(20)] });
  assert.deepEqual(await app.read('ps-notices > span'), []);
});

test('a read that the browser breaks off is no fault of the page', async (t) => {
  const app = await open(t, loading('Work'));
  await load(app, 20);
  await app.page.evaluate(() => {
    const { getAllKeys } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.getAllKeys = function () {
      IDBObjectStore.prototype.getAllKeys = getAllKeys;
      window.wasBroken = true;
      const request = getAllKeys.call(this);
      this.transaction.abort();
      return request;
    };
  });
  await app.fill('ps-toolbar > input.title', 'Mine');
  await untilStored(app, { titles: ['Mine'], files: [points(20)] });
  await app.saved();
  assert.equal(await app.page.evaluate(() => window.wasBroken), true);
});

test('lasting storage is asked for at the first edit, and a refusal shows until it is granted', async (t) => {
  const app = await open(
    t,
    loading('Work'),
    before(() => {
      window.asked = 0;
      StorageManager.prototype.persist = async () => ++window.asked > 2;
    }),
  );
  const seen = async () => [await app.page.evaluate(() => window.asked), await app.read('ps-toolbar > .risk')];
  assert.deepEqual(await seen(), [0, []]);
  for (const title of ['Mine', 'My own']) await app.fill('ps-toolbar > input.title', title);
  assert.deepEqual(await seen(), [1, ['May be cleared']]);
  await app.reload();
  await app.button('May be cleared');
  await app.text('ps-workspaces > section', /refused lasting storage/);
  const bundle = await app.download(() => app.button('Save bundle', 'ps-workspaces'));
  assert.equal(readFileSync(bundle, 'latin1').slice(0, 2), 'PK');
  await app.button('Ask for lasting storage');
  await app.text('ps-workspaces > [role=alert]', /browser refused/);
  await app.page.evaluate(() => (window.asked = 2));
  await app.button('Ask for lasting storage');
  await until('the warning to go', async () => (await app.read('ps-workspaces > section')).length === 0);
  assert.deepEqual(await seen(), [3, []]);
});

// The fixture is all that the first release had stored in a browser, after a drop, a comparison, a note and a pin.
test('a workspace, a draft and a link of the first release open whole', async (t) => {
  const stored = JSON.parse(readFileSync(join(root, 'test/fixtures/v1/workspace.json'), 'utf8'));
  const data = readFileSync(join(root, 'test/fixtures/v1/torus.xyz'), 'utf8');
  const original = JSON.parse(stored.database.stores.workspaces.records[0].value.text);
  const restore = async ({ database, ...webStorage }, text) => {
    for (const place of ['localStorage', 'sessionStorage']) Object.assign(window[place], webStorage[place]);
    const request = indexedDB.open(database.name, database.version);
    request.onupgradeneeded = () => {
      for (const [name, { keyPath, records }] of Object.entries(database.stores)) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const { key, value } of records)
          store.put(value.blob ? new Blob([text]) : value, keyPath ? undefined : key);
      }
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
    request.result.close();
  };
  const visitor = await profile(t);
  const prepare = async (page) => {
    await page.goto(`${visitor.url}icon.svg`);
    await page.evaluate(restore, stored, data);
  };
  for (const tab of [{ prepare }, {}, { fragment: stored.link }]) {
    const app = await visitor.open(tab);
    await app.titled('Torus study');
    assert.equal(Object.values(await app.settled()).filter((status) => /cached|computed/.test(status)).length, 16);
    assert.deepEqual({ ...original, ...(await app.graph()) }, original);
    await app.text('ps-viewers > td', /^2$/);
    assert.deepEqual(
      (await app.table()).map((row) => [row.Branch, row['LSPIA: Control grid'], row.Pores]),
      [
        ['24', '24', '2'],
        ['40', '40', '2'],
      ],
    );
    assert.deepEqual(
      [await app.read('ps-notices > span'), await app.page.evaluate(() => document.documentElement.dataset.theme)],
      [[], 'dark'],
    );
    await app.saved();
    assert.deepEqual(await storedIn(app), { titles: ['Torus study'], files: [data] });
    await app.page.close();
  }
});

// A profile of these tests is a private window.
test('a private window keeps a result of over 127 MiB', async (t) => {
  const { outputFiles } = await build({
    entryPoints: [join(root, 'src/runtime/executor/cache/idb-store.ts')],
    bundle: true,
    globalName: 'cache',
    write: false,
  });
  const { page } = await open(t, loading('Work'));
  await page.evaluate(`${outputFiles[0].text}; window.idbStore = cache.idbStore;`);
  const read = await page.evaluate(async (size) => {
    await idbStore('large').put('a', new Uint8Array(size).fill(7, -1));
    const bytes = await idbStore('large').get('a');
    return [bytes.length, bytes[0], bytes.at(-1)];
  }, 2 ** 27);
  assert.deepEqual(read, [2 ** 27, 0, 7]);
});

test("a failure to store results is said in plain words, and the user's work takes the cache's room", async (t) => {
  const app = await open(t, loading('Work'));
  await load(app, 20);
  await app.status('load', 'cached');
  assert.match(await app.stored(), /^[1-9]/);
  await app.page.evaluate(() => {
    const { put, delete: remove } = IDBObjectStore.prototype;
    let hasRoom = false;
    IDBObjectStore.prototype.delete = function (key) {
      hasRoom ||= this.name === 'entries';
      return remove.call(this, key);
    };
    IDBObjectStore.prototype.put = function (...values) {
      if (this.name === 'entries') throw new DOMException('Failed to write blobs (IOError)', 'UnknownError');
      if (this.name === 'files' && !hasRoom) throw new DOMException('', 'QuotaExceededError');
      return put.apply(this, values);
    };
  });
  await load(app, 30);
  assert.equal(
    await app.notice(/results/),
    'The browser is not keeping some results: it refuses storage, as a private window may. A reload will compute them again.',
  );
  assert.equal((await app.read('ps-notices > span')).length, 1);
  assert.deepEqual((await storedIn(app)).files.sort(), [points(20), points(30)]);
});
