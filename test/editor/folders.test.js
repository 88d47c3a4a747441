import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { test } from 'node:test';
import { root } from '../support/shared.js';

/** A folder may import only those before it. The loose files beside them may import all, and no folder imports those. */
const ORDERS = {
  'src/editor': 'reactive edits widgets keeping viewers state actions canvas commands panels',
  'src/editor/viewers': 'drawing render figures view pipeline scene plots slices summary panes comparing',
};

for (const [parent, names] of Object.entries(ORDERS)) {
  test(`imports between the folders of ${parent} run one way`, () => {
    const order = names.split(' ');
    const placeOf = (file) => (file.includes('/') ? order.indexOf(file.split('/')[0]) : order.length);
    const files = readdirSync(join(root, parent), { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => file.replaceAll(sep, '/'));
    const backward = files.flatMap((file) =>
      [...readFileSync(join(root, parent, file), 'utf8').matchAll(/(?:from |import |import\()'(\.[^']*)'/g)]
        .map(([, path]) => posix.join(posix.dirname(file), path))
        .filter((target) => !target.startsWith('..') && placeOf(target) > placeOf(file))
        .map((target) => `${file} imports ${target}`),
    );
    assert.deepEqual({ unlisted: files.filter((file) => placeOf(file) < 0), backward }, { unlisted: [], backward: [] });
  });
}
