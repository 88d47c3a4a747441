import assert from 'node:assert/strict';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeEntry, encodeEntry } from '../../src/runtime/executor/cache/codec.ts';
import { folderStore } from '../../src/runtime/executor/cache/folder-store.node.ts';
import { scratchFolder } from '../support/scratch.js';

const key = (digit) => String(digit).repeat(64);

test('an entry gives back its value, and any changed or missing byte is noticed', () => {
  const value = {
    limit: Infinity,
    none: null,
    name: 'β̄',
    arrays: [Uint8Array.of(1, 2, 3), Float64Array.of(NaN, -0), new Float32Array(0)],
  };
  const bytes = encodeEntry(value);
  assert.deepEqual(decodeEntry(bytes), value);
  for (let i = 0; i < bytes.length; i++) {
    assert.throws(() => decodeEntry(bytes.with(i, bytes[i] ^ 16)));
    assert.throws(() => decodeEntry(bytes.slice(0, i)));
  }
});

test('a full folder drops the least recently used entry, and never a file of the user', async () => {
  const folder = scratchFolder();
  const store = folderStore(folder, 350);
  writeFileSync(join(folder, 'thesis.entry'), 'x'.repeat(999));
  for (const digit of [1, 2, 3]) {
    await store.put(key(digit), new Uint8Array(100));
    utimesSync(join(folder, `${key(digit)}.entry`), digit, digit);
  }
  await store.get(key(1));
  await store.put(key(4), new Uint8Array(100));
  assert.deepEqual(
    readdirSync(folder)
      .sort()
      .map((name) => name[0]),
    ['1', '3', '4', 't'],
  );
  assert.equal(await store.size(), 300);
  await store.clear();
  assert.deepEqual(readdirSync(folder), ['thesis.entry']);
});
