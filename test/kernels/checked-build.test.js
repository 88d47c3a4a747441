// The tests of persistence again, on kernels whose assertions trap.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { register } from 'node:module';
import { test } from 'node:test';
import { root } from '../support/shared.js';

execFileSync(process.execPath, ['scripts/build-wasm.js', '--checked'], { cwd: root });
register('../support/checked-kernels.js', import.meta.url);
const { KEYS } = await import('../../src/kernels/topology/morse-layout.ts');
const { morseComplexOf } = await import('../../src/kernels/topology/morse-gradient.ts');
const { pairExtrema } = await import('../../src/kernels/topology/morse-pairing.ts');
const { withArena } = await import('../../src/kernels/wasm/arena.ts');
await import('./persistence.test.js');

test('a gradient that no longer descends is caught', () => {
  withArena((arena) => {
    const complex = morseComplexOf(arena, Float32Array.of(0, 1, 5, 2, 0.5), [5, 1, 1], false, () => {});
    const keys = arena.view(Int32Array, arena.view(Int32Array, complex.layout, KEYS + 1)[KEYS], complex.vertices);
    keys.set(keys.map((key) => -key));
    assert.throws(() => pairExtrema(arena, complex, 1, () => {}), /unreachable/);
  });
});
