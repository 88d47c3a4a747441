import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseDecimal, POINT } from '../../src/formats/readers/decoding/decimal.ts';
import { read, refuses } from '../support/input-files.js';

const POINTS = [1.5, -2.25, 3, 1234.5, 0.5, -6];

async function gives(text, expected, warning = /^$/, options = {}) {
  const { value, warnings } = await read('table.csv', text, options);
  assert.deepEqual([...value.positions], expected);
  assert.match(warnings.join('\n'), warning);
}

const SPELLINGS = {
  'aligned blanks': '   1.5  -2.25   3\n 1234.5   .5  -6.  \n',
  'aligned tabs': '1.5\t\t-2.25\t3\n1234.5\t0.5\t-6\n',
  'blanks, then tabs': '1.5 -2.25 3\t255\t0\t0\n1234.5 0.5 -6\t255\t0\t0\n',
  'commas and blanks': '1.5, -2.25, 3\n1234.5, 0.5, -6\n',
  'separators at the ends of rows': 'x;y;z;\n1.5;-2.25;3;\n1234.5;0.5;-6;\n',
  'semicolons and decimal commas': 'sep=;\nX;Y;Z\n1,5;-2,25;3\n1.234,5;0,5;-6\n',
  'blanks and decimal commas': '1,5 -2,25 3\n1234,5 0,5 -6\n',
  'quoted decimal commas': '"1,5","-2,25",3\n"1234,5","0,5",-6\n',
  'grouped thousands': '1.5,-2.25,3\n"1,234.5",0.5,-6\n',
  'thousands grouped by a space': '1,5;−2,25;3\n1\u202F234,5;0,5;−6\n',
  exponents: '+15E-1 -2.25e+00 0.3D1\n1.2345e3 5e-1 -6\n',
  'a title, comments and blank rows': 'Scan 12 of 2024\n\n# note\n1.5,-2.25,3\n,,\n% 7,8,9\n\n1234.5,0.5,-6\n',
  'comments after the numbers': '1.5 -2.25 3 # first\n1234.5 0.5 -6\n',
  'a count for each scan': '1\n1.5 -2.25 3 -100 1 2 3\n1\n1234.5 0.5 -6 -100 1 2 3\n',
  'named columns in any order': 'id,nx,Z [mm],pos_x,"Y (mm)"\n1,0,3,1.5,-2.25\n2,0,-6,1234.5,0.5\n',
  'names in a comment': '//Z Y X R\n3 -2.25 1.5 9\n-6 0.5 1234.5 9\n',
  'names after a label': '# columns: id z (mm) y (mm) x (mm)\n1 3 -2.25 1.5\n2 -6 0.5 1234.5\n',
  'a row of units under the names': 'y,x,z\n-,mm,-\n-2.25,1.5,3\n0.5,1234.5,-6\n',
  'labels that look like gaps': 'none 1.5 -2.25 3\nNa 1234.5 0.5 -6\n',
  'a label that is a keyword of OBJ': 'u 1.5 -2.25 3\nv 1234.5 0.5 -6\n',
  "ParaView's names": '"Normals:0","Points:0","Points:1","Points:2"\n0,1.5,-2.25,3\n0,1234.5,0.5,-6\n',
  "R's row names": '"x" "y" "z"\n"1" 1.5 -2.25 3\n"2" 1234.5 0.5 -6\n',
  "pandas' index": ',x,y,z\n0,1.5,-2.25,3\n1,1234.5,0.5,-6\n',
  "R's row names over unnamed columns": '"","V1","V2","V3"\n"1",1.5,-2.25,3\n"2",1234.5,0.5,-6\n',
  'labels with separators, quotes and line ends': '"a, ""b""\nc",1.5,-2.25,3\n5" pipe,1234.5,0.5,-6\n',
};

for (const [name, text] of Object.entries(SPELLINGS)) test(`a table may have ${name}`, () => gives(text, POINTS));

test('rows that are not finite are dropped and counted', () =>
  gives('1.5,-2.25,3\nNaN,1,1\n1,-inf,1\n1,,1\n#N/A,1,1\n1e999,1,1\n1234.5,0.5,-6\n', POINTS, /^Dropped 5 points/));

test('rows of text and uneven rows are counted', async () => {
  await gives('1.5 -2.25 3\nx y z\n1234.5 0.5 -6\nEnd\n', POINTS, /Skipped 2 rows \(the first on line 2\)/);
  await gives('1.5 -2.25 3 7\n1234.5 0.5 -6\n', POINTS, /Check 1 row/);
  await gives(
    'a,1.5,-2.25,3\nb,1234.5,0.5,-6\nTotal,1236,-1.75,-3\n',
    POINTS,
    /Skipped 1 row \(line 3\) of text or totals/,
  );
  await gives(',,7\n1.5,-2.25,3\n1234.5,0.5,-6\n', POINTS, /Dropped 1 point/);
  await gives('#1,7,8,9\na,1.5,-2.25,3\nb,1234.5,0.5,-6\n', POINTS, /Skipped 1 row \(line 1\) whose label/);
});

test('a guess at the headings is told', async () => {
  await gives('a,b,c,d\n1.5,-2.25,3,0\n1234.5,0.5,-6,0\n', POINTS, /"a", "b", "c" were taken/);
  await gives('0,1,2\n1.5,-2.25,3\n1234.5,0.5,-6\n', POINTS, /taken for the headings/);
  await gives('1 2 3 0 0 9\n2 2 3 0 0 9\n', [1, 2, 3, 2, 2, 3], /It was taken for x/);
});

test("pandas' index is no coordinate, also when the columns have no names", async () => {
  await gives(',0,1,2\n0,1.5,-2.25,3\n1,1234.5,0.5,-6\n', POINTS, /^The first row.*point\.$/);
  await gives(',0,1,2\n0,7,8,9\n1,4,5,6\n', [7, 8, 9, 4, 5, 6], /^The first row.*point\.$/);
});

test('a unit in the headings is checked against the chosen one', async () => {
  const rows = '\n1.5,-2.25,3\n1234.5,0.5,-6\n';
  for (const headings of ['x (µm),y (µm),z (µm)', 'X [um],Y [um],Z [um]', 'x_um,y_um,z_um', 'x,y,z\nµm,µm,µm']) {
    await gives(headings + rows, POINTS, /lengths in um, but they were read as mm/, { unit: 'mm' });
    await gives(headings + rows, POINTS, /^$/, { unit: 'um' });
  }
  await gives(`k,l,m${rows}`, POINTS, /^$/, { unit: 'mm' });
});

test('a table with a row for each axis is refused', () =>
  refuses('a.txt', `${'0.5 '.repeat(20)}\n`.repeat(3), /3 rows of 20 numbers.*Transpose/));

test('the decimal mark may first show far down the file', async () => {
  const { value } = await read('a.txt', '1;2;3\n'.repeat(1000) + '1,5;2;3\n'.repeat(1000));
  assert.equal(value.positions.at(-3), 1.5);
});

test('an ambiguous table is refused, and the option that the message names settles it', async () => {
  const marks = '1,234\t2,500\t3\n';
  await refuses('a.txt', marks, /"1,234".*\(decimal\)/);
  await gives(marks, [1.234, 2.5, 3], /^$/, { decimal: 'comma' });
  await gives(marks, [1234, 2500, 3], /^$/, { decimal: 'point' });

  await refuses('a.csv', '1,5,2,25,3,0\n', /comma could part the columns.*\(decimal\)/);
  await refuses('a.csv', 'x,y,z\n1,5,2,3\n1,2,3\n', /comma could part the columns/);
  await gives('1,5,2,25,3,0\n', [1, 5, 2], /^$/, { decimal: 'point' });

  const numbered = 'n a b c\n1 1.5 -2.25 3\n2 1234.5 0.5 -6\n';
  await refuses('a.txt', numbered, /could number the rows.*\(columns\)/);
  await gives(numbered, POINTS, /^$/, { columns: '2,3,4' });
  await gives(numbered, POINTS, /^$/, { columns: 'A b c' });
  await refuses('a.txt', numbered, /none is "5"/, { columns: '2,3,5' });
  await refuses('a.csv', 'x,y,z,x\n1,2,3,4\n', /More than one column/);
});

test('a faulty row is refused with its line', async () => {
  await refuses('a.csv', '1.5;2.5;3\n1,5;2;3\n', /^a\.csv: Line 2 has "1,5", which does not fit the decimal point/);
  await refuses('a.xyz', '1 2x 3\n4 5 6\n', /Line 1 has "2x"/);
  await refuses('a.xyz', '1 2 3\r\n4 5', /Line 2 ends before/);
  await refuses('a.pts', '3\n1 2 3\n4 5 6\n', /promises 3 points, but the file holds 2/);
  await refuses('a.xyz', '1 2\n3 4\n', /no row has three numbers/);
  await refuses('a.xyz', 'nan nan nan\n', /no finite points/);
});

test('decimals parse to the same double as Number gives', () => {
  const parse = (text) => parseDecimal(Buffer.from(text), 0, text.length, POINT);
  const digits = fc.tuple(
    fc.bigInt(-(10n ** 24n), 10n ** 24n),
    fc.integer({ min: 1, max: 25 }),
    fc.integer({ min: -30, max: 10 }),
  );
  const written = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.integer().map((n) => (n / 7919).toExponential(18)),
    digits.map(([n, length, power]) => `${String(n).slice(0, length + 1)}e${power}`),
  );
  fc.assert(
    fc.property(written, (text) => Object.is(parse(text), Number(text))),
    { seed: 1, numRuns: 20_000 },
  );
  for (const tie of ['9007199254740993', '9007199254740992.9999', '4503599627370497.5'])
    assert.equal(parse(tie), Number(tie));
  for (const text of ['', '-', '.', '1e', '1e+', '1.2.3', '0x10', '1 2']) assert.equal(parse(text), NaN, text);
});
