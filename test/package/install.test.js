// Installs the package outside the checkout, as a user would.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { BUILD_CACHE } from '../../scripts/generate.js';
import { until } from '../e2e/app.js';
import { chromiumOptions } from '../support/chromium.js';
import { SMALL, TORUS } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { root } from '../support/shared.js';

// What npm tells the test script about the checkout would mislead the npm that installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/i.test(name)),
);
// An install from git builds a clone, which need not compile the kernels again.
env.POROSHEET_BUILD_CACHE = BUILD_CACHE;
// On Windows npm and the programs in .bin are batch files, which cannot be spawned. So Node is given their scripts.
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function scriptOf(folder, name) {
  return join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin[name]);
}

/** The npm that runs the tests, or else the one beside Node or on the path. */
function npmScript() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? '').split(delimiter)];
  const places = folders.flatMap((folder) => [join(folder, 'npm'), join(folder, 'node_modules/npm/bin/npm-cli.js')]);
  const found = [process.env.npm_execpath ?? '', ...places].filter(existsSync).map((path) => realpathSync(path));
  return (
    found.find((path) => path.endsWith('npm-cli.js')) ?? assert.fail('npm was not found. Run npm test -- package.')
  );
}

const npm = (cwd, ...args) => node(cwd, npmScript(), ...args);

function install(source) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  npm(folder, 'install', '--prefer-offline', '--no-audit', source);
  return folder;
}

async function checkCommands(folder, context) {
  const program = scriptOf(join(folder, 'node_modules/porosheet'), 'porosheet');
  writeFileSync(join(folder, 'torus.xyz'), TORUS);
  const result = npm(
    folder,
    'exec',
    '--no',
    '--',
    'porosheet',
    'thicken',
    'torus.xyz',
    ...SMALL,
    '--no-cache',
    '--json',
    '--save-graph',
    'torus.json',
  );
  assert.equal(JSON.parse(result).pores, 2);

  const server = spawn(process.execPath, [program, 'edit', 'torus.json', '--port', '0', '--json'], { cwd: folder });
  context.after(() => server.kill());
  const { url } = JSON.parse((await once(server.stdout, 'data'))[0]);
  const browser = await puppeteer.launch(await chromiumOptions());
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  await until('the editor to slice', () => page.$('body >>> ps-node[item="slice"][status="computed"]'));
  assert.equal(await page.evaluate(() => crossOriginIsolated), true);
}

const packed = scratchFolder();
const [{ filename }] = JSON.parse(npm(root, 'pack', '--ignore-scripts', '--json', '--pack-destination', packed));
const project = install(join(packed, filename));

test('from npm pack, the commands and the editor work', (context) => checkCommands(project, context));

test(
  'from a git URL, the commands and the editor work',
  { skip: !existsSync(join(root, '.git')) && 'not a git checkout' },
  (context) => checkCommands(install(`git+${pathToFileURL(root).href}`), context),
);

test("a user's own node runs in a graph", () => {
  cpSync(join(project, 'node_modules/porosheet/examples/library/own-node.js'), join(project, 'own-node.js'));
  // A block of n³ Schwarz P cells has 4n³ + 1 loops, however it is twisted.
  assert.match(node(project, 'own-node.js'), /^33 pores, and a wall of \d\.\d\d mm/);
  assert.ok(statSync(join(project, 'twisted.slc')).size > 1e5);
});

test('the library reads and writes the formats, and opens, changes and saves graphs', () => {
  const program = `
    import * as library from 'porosheet';
    const { value } = await library.readDataFile('torus.xyz', { unit: 'cm' });
    await library.writeDataFile('torus.ply', value);
    const engine = new library.Engine({ threads: 1 });
    const graph = await engine.open('torus.json');
    await engine.save(library.withParams(graph, 'load', { file: [await engine.addFile('torus.ply')] }), 'large.porosheet');
    const { load, cluster } = await engine.run(await engine.open('large.porosheet'));
    await engine.close();
    console.log(JSON.stringify([load.facts.size, cluster.facts.pores, Object.keys(library).join(' ')]));`;
  const exported = 'Engine GraphBuilder defineNode nodes optionalPort param port readDataFile withParams writeDataFile';
  assert.deepEqual(JSON.parse(node(project, '--input-type=module', '-e', program)), [[280, 280, 80], 2, exported]);
});

test('the type declarations accept the example, and refuse a wrong link or parameter', () => {
  const folder = join(project, 'typed');
  mkdirSync(folder);
  cpSync(join(root, 'examples/library/own-node.js'), join(folder, 'example.ts'));
  const wrong = `
    import { GraphBuilder, nodes } from 'porosheet';
    const graph = new GraphBuilder();
    const { surface } = graph.add(nodes.tpms);
    // @ts-expect-error: points are not a diagram
    graph.add(nodes.cluster, { inputs: { diagram: surface } });
    // @ts-expect-error: no such input
    graph.add(nodes.dudf, { inputs: { cloud: surface } });
    // @ts-expect-error: no such output
    graph.add(nodes.dudf).spline;
    // @ts-expect-error: not one of the choices
    graph.add(nodes.cluster, { params: { rule: 'guess' } });
    // @ts-expect-error: no such parameter
    graph.add(nodes.dudf, { params: { sise: 3 } });`;
  writeFileSync(join(folder, 'wrong.ts'), wrong);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  assert.equal(
    node(folder, scriptOf(join(root, 'node_modules/typescript'), 'tsc'), ...flags, 'example.ts', 'wrong.ts'),
    '',
  );
});
