import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { evaluateAt, evaluateOn } from '../../src/kernels/formula/evaluate.ts';
import { differenceOf, parseFormula } from '../../src/kernels/formula/parse.ts';
import { positionOf } from '../../src/kernels/geometry/lattice.ts';
import { InputError } from '../../src/kernels/support/errors.ts';
import { assertClose } from '../support/fields.js';

const frame = { box: { min: [0, 0, 1], max: [4, 4, 9] }, scale: 1 };
const valueOf = (text, at = [2, 3, 5]) => evaluateAt(parseFormula(text), frame, Float64Array.from(at))[0];

test('powers, signs and products bind as in mathematics', () => {
  const cases = {
    '-x^2': -4,
    '-2^2': -4,
    '(-x)^2': 4,
    '2^3^2': 512,
    '2**3**2': 512,
    'x ^ -1': 0.5,
    'x^-1^2': 0.5,
    '1 + x*y^2/3': 7,
    'z - y - x': 0,
    '12/x/y': 2,
    'x--y': 5,
    '+x': 2,
    'sqrt(x + 2)^3': 8,
    '1.5e2 + .5 + 2E-1*5': 151.5,
    'mod(-1, y) + max(x, y) + min(x, y)': 7,
    'atan2(0, -1)/pi + log(e)': 2,
    'u + v + w': 0.5 + 0.75 + 0.5,
  };
  for (const [text, expected] of Object.entries(cases)) assertClose(valueOf(text), expected, 1e-12, text);
});

test('outside its box a formula keeps its value on the nearest face', () => {
  assert.equal(valueOf('x + w', [7, 0, -3]), 4);
});

test('a fault is named with its place', () => {
  const cases = {
    '': /empty/,
    'x + foo': /Unknown name "foo" at character 5/,
    'x + foo(1)': /Unknown function "foo" at character 5/,
    'sin + 1': /sin lacks its brackets at character 1/,
    '1 + min(x)': /number of values for min at character 5/,
    '2x': /Missing operator at character 2/,
    '2.5(x)': /Missing operator at character 4/,
    '(x)(y)': /Missing operator at character 4/,
    'sin(x) cos(y)': /operator .* at character 8/,
    'max(x y)': /operator .* at character 7/,
    'x + 0,5': /comma at character 6/,
    '(1,5)*x': /comma at character 3/,
    'x,': /comma at character 2/,
    'sin(x': /Expected \) at the end/,
    'x)': /Unexpected "\)" at character 2/,
    'x^': /after \^ at the end/,
    'x*()': /Empty brackets at character 4/,
    'x % 2': /sign at character 3/,
    ['x+'.repeat(600) + 'x']: /1201 characters/,
  };
  for (const [text, message] of Object.entries(cases)) {
    assert.throws(() => parseFormula(text), { name: 'InputError', message }, text);
  }
});

test('JavaScript is not a formula', () => {
  for (const text of ['constructor', 'constructor(1)', 'this', 'true', 'x.y', 'Math.PI', 'x ? 1 : 2', '"1"', '[1]']) {
    assert.throws(() => parseFormula(text), InputError, text);
  }
});

test('the deepest formula that fits is read', () => {
  assert.equal(valueOf(`${'('.repeat(499)}x${')'.repeat(499)}`), 2);
  assert.equal(valueOf(`${'-'.repeat(999)}x`), -2);
});

test('any text is a formula or gets a clear error', () => {
  const token = fc.constantFrom(...'x w e 2 .5 1. 1e3 . , ( ) ( ) + - * / ^ ** sin min this'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
      try {
        assert.equal(typeof valueOf(tokens.join('')), 'number');
      } catch (error) {
        assert.ok(error instanceof InputError && !error.message.includes('undefined'), error);
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test('random formulas agree with direct arithmetic, at points and on a lattice', () => {
  const leaves = { x: ([x]) => x, y: ([, y]) => y, z: ([, , z]) => z, w: ([, , z]) => (z - 1) / 8, 2: () => 2 };
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...Object.entries(leaves)),
      tie('term').map(([text, f]) => [`sin(${text})`, (p) => Math.sin(f(p))]),
      fc.tuple(tie('term'), tie('term')).map(([[a, f], [b, g]]) => [`(${a})*(${b})`, (p) => f(p) * g(p)]),
      fc.tuple(tie('term'), tie('term')).map(([[a, f], [b, g]]) => [`${a} + (${b})`, (p) => f(p) + g(p)]),
    ),
  }));
  const lattice = { shape: [5, 3, 5], box: frame.box };
  const nodes = Array.from({ length: 75 }, (_, i) => positionOf(lattice, i));
  fc.assert(
    fc.property(term, term, ([a, f], [b, g]) => {
      const formula = differenceOf(parseFormula(a), parseFormula(b));
      const expected = nodes.map((p) => f(p) - g(p));
      assert.deepEqual(evaluateAt(formula, frame, Float64Array.from(nodes.flat())), Float64Array.from(expected));
      assert.deepEqual(evaluateOn(formula, frame, lattice), Float32Array.from(expected));
    }),
    { seed: 2, numRuns: 200 },
  );
});

test('a lattice names the place where a formula has no value', () => {
  const lattice = { shape: [5, 5, 5], box: frame.box };
  assert.throws(() => evaluateOn(parseFormula('1/(y - 3)'), frame, lattice), /x = 0, y = 3, z = 1/);
});
