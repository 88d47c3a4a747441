import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvOf } from '../../src/formats/writers/csv.ts';
import { diagramTable } from '../../src/kernels/topology/diagram-table.ts';
import { Role } from '../../src/kernels/values.ts';

const table = (...columns) => ({ kind: 'table', columns });

test('numbers stay numbers, with inf for infinity and nothing for NaN', () => {
  const values = Float64Array.of(-1.5, 1e-9, Infinity, NaN);
  const written = csvOf(table({ name: 'c', unit: 'mm', values }, { name: 'note', values: ['-2', 'a,b', 'say "so"'] }));
  assert.equal(written, 'c (mm),note\n-1.5,-2\n1e-9,"a,b"\ninf,"say ""so"""\n,\n');
});

test('no text or header can start a formula', () => {
  const cells = {
    '=1+1': "'=1+1",
    '+A1': "'+A1",
    '-2+3': "'-2+3",
    '@SUM(A1)': "'@SUM(A1)",
    ' =A1': "' =A1",
    '\tA1': `"'\tA1"`,
    'a;=A1': `"a;'=A1"`,
    'a\n=A1': `"a\n'=A1"`,
    'a-b=c': 'a-b=c',
  };
  for (const [text, cell] of Object.entries(cells)) {
    assert.equal(csvOf(table({ name: text, values: [text] })), `${cell}\n${cell}\n`);
  }
});

test('a long table keeps every row, and float32 values read back exactly', () => {
  const values = Float64Array.from({ length: 5001 }, (_, i) => Math.fround(Math.sin(i + 1) * 10 ** ((i % 21) - 10)));
  const [, ...rows] = csvOf(table({ name: 'v', values }))
    .trimEnd()
    .split('\n');
  assert.deepEqual(Float64Array.from(rows, Number), values);
});

test('a diagram lists when and where each pair is born and dies, and a range adds its role', () => {
  const diagram = {
    kind: 'diagram',
    shape: [2, 3, 2],
    box: { min: [1, 0, 0], max: [2, 4, 3] },
    dimension: Uint8Array.of(0, 1),
    birth: Float64Array.of(-0.25, 1),
    death: Float64Array.of(Infinity, 2),
    birthSample: Int32Array.of(0, 3),
    deathSample: Int32Array.of(-1, 11),
  };
  const header = 'dimension,birth,death,birth_x,birth_y,birth_z,death_x,death_y,death_z';
  const rows = ['0,-0.25,inf,1,0,0,,,', '1,1,2,2,2,0,2,4,3'];
  assert.equal(csvOf(diagramTable(diagram)), `${header}\n${rows[0]}\n${rows[1]}\n`);
  const range = { kind: 'range', diagram, roles: Uint8Array.of(Role.piece, Role.pore) };
  assert.equal(csvOf(diagramTable(range)), `${header},role\n${rows[0]},piece\n${rows[1]},pore\n`);
});
