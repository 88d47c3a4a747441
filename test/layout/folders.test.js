import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { test } from 'node:test';
import { root } from '../support/shared.js';

/** Each may import only those before it. Loose files that are not listed come last. */
const ORDERS = {
  'src/kernels': `terms.ts values.ts support wasm deflating geometry formula triangles clouds solid distance meshing implicit spline topology
    survey cleaning clipping scans tpms lattices verdict thickness patches fields modelling holding measures filling simplifying
    slicing printing physics`,
  'src/kernels/physics': 'voxels solver networks hexahedra properties',
  'src/cli': 'terminal files running library commands',
  'src/editor': 'reactive edits widgets keeping viewers state actions canvas commands panels',
  'src/editor/viewers': 'drawing render figures view pipeline scene plots slices summary panes comparing',
};

for (const [parent, names] of Object.entries(ORDERS)) {
  test(`imports between the folders of ${parent} run one way`, () => {
    const order = names.split(/\s+/);
    const placeOf = (file) =>
      file.includes('/') || order.includes(file) ? order.indexOf(file.split('/')[0]) : order.length;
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
