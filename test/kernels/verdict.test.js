import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { warningsAt } from '../../src/kernels/thickness/warnings.ts';
import { Role } from '../../src/kernels/values.ts';
import { bestTrade, faultsAt } from '../../src/kernels/verdict/faults.ts';
import { roundedInward } from '../../src/kernels/verdict/findings.ts';
import { pinholeTail } from '../../src/kernels/verdict/pinhole-tail.ts';
import { rangeOf } from '../../src/kernels/verdict/reading.ts';
import { UNIT_BOX } from '../support/fields.js';

/** A range from [role, birth, death] rows. */
function rangeWith(rows, known = {}) {
  const diagram = {
    shape: [1001, 1001, 1001],
    box: UNIT_BOX,
    dimension: Uint8Array.from(rows, ([role]) => ({ piece: 0, cavity: 2 })[role] ?? 1),
    birth: Float64Array.from(rows, ([, birth]) => birth),
    death: Float64Array.from(rows, (row) => row[2]),
  };
  return rangeOf(
    diagram,
    Uint8Array.from(rows, ([role]) => Role[role]),
    'clean',
    known,
  );
}

const ROWS = [
  ['piece', 0, Infinity],
  ['pinhole', 1, 2],
  ['pore', 1, 6],
  ['noise', 4, 5],
  ['cavity', 5.5, 7],
];

test('a pair lives from its birth, that level included, up to its death', () => {
  const range = rangeWith(ROWS, { cMin: 2 });
  const at = (c) => Object.values(faultsAt(range, c)).flat();
  // β₀, β₁, β₂, pinholes left, pores closed, bridges, β̄.
  assert.deepEqual([1, 2, 4, 5, 6].map(at), [
    [1, 2, 0, 1, 0, 0, 2],
    [1, 1, 0, 0, 0, 0, 1],
    [1, 2, 0, 0, 0, 1, 1],
    [1, 1, 0, 0, 0, 0, 1],
    [1, 0, 1, 0, 1, 0, 0],
  ]);
  assert.equal(faultsAt(rangeWith(ROWS, { cMin: 1 }), 3).betaBar, 0.5);
});

test('each fault of a wall has its warning, and a sound wall has none', () => {
  const range = rangeWith(ROWS, { cMin: 2 });
  const said = (c) =>
    warningsAt(range, c, faultsAt(range, c))
      .map(({ text }) => text)
      .join(' ');
  assert.equal(said(1.5), 'This wall leaves 1 pinhole open.');
  assert.equal(said(3), '');
  assert.match(said(5.7), /^The sheet encloses 1 sealed cavity, which will trap resin/);
});

test('the best trade lies past the peak of the pinholes, though there are none before it', () => {
  const pinholes = [4, 5, 6, 9].map((death) => ['pinhole', 2, death]);
  const { c, ...cost } = bestTrade(rangeWith([...pinholes, ['pore', 0, 7], ['pore', 0, 8]]), 0, 8);
  assert.deepEqual([c, cost], [6, { pinholesLeft: 1, poresClosed: 0 }]);
});

test('both printed ends of a range lie inside it', () => {
  const property = fc.property(
    fc.integer({ min: -1e6, max: 1e6 }).map((millionths) => millionths / 1e6),
    fc.integer({ min: -5, max: 0 }),
    fc.integer({ min: -6, max: 6 }),
    (start, width, power) => {
      const [low, high] = [start, start + 1.7 * 10 ** width].map((end) => end * 10 ** power);
      const [from, to] = roundedInward(low, high).map((text) => Number(text.replaceAll(',', '')));
      assert.ok(low <= from && from < to && to <= high, `${from} to ${to} for ${low} to ${high}`);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 2000 });
  assert.deepEqual(roundedInward(0.8531, 1.963), ['0.854', '1.96']);
});

test('the widest of many random pinholes is seldom a pore, and a pore beyond them is found', () => {
  const random = seededRandom(1);
  const tails = Array.from({ length: 100 }, () => {
    const pinholes = Array.from({ length: 3000 }, () => Math.sqrt(1 - Math.log(1 - random())));
    const tailOf = (pores) => pinholeTail(Float64Array.from([...pinholes, ...pores]).sort(), 2, 4.5);
    return {
      widest: Math.max(...pinholes),
      bare: tailOf([]),
      porous: tailOf([5, 5.1, 5.2, 5.3, 20]),
      scattered: tailOf([4.4, 5.5, 7, 20]),
    };
  });
  assert.ok(tails.every(({ widest, bare }) => !bare.isSure || bare.ceiling === widest));
  assert.ok(tails.filter(({ widest, porous }) => porous.isSure && porous.ceiling === widest).length >= 90);
  assert.ok(tails.every(({ scattered }) => !scattered.isSure));
});

test('pores that crowd in just above the pinholes are cut off there, without certainty', () => {
  const random = seededRandom(1);
  const pinholes = Array.from({ length: 20_000 }, () => Math.sqrt(1 - 0.8 * Math.log(1 - random())));
  const pores = Array.from({ length: 1000 }, () => 2.7 + 0.3 * (random() + random()));
  const { ceiling, isSure } = pinholeTail(Float64Array.from([...pinholes, ...pores]).sort(), 2, 4.5);
  assert.ok(!isSure && ceiling > 2.4 && ceiling < 2.8, `cut at ${ceiling}`);
});
