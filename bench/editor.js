// The editor in Chromium, beside the command line: `npm run bench:editor`.
// Times are taken in the page, by watching the nodes' statuses. Each is the median of several fresh profiles.

import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { launch, param, SOFTWARE_PAINTING, until } from '../test/e2e/app.js';
import { scratchFolder } from '../test/support/scratch.js';
import { root } from '../test/support/shared.js';
import { median, porosheet, printHeader, printMachine, printRow, secondsText } from './measure.js';

const RUNS = 5;

/** Runs in the page: notes when each node gets each status, when a key is pressed, and how long tasks take. */
function watch() {
  const { setAttribute } = Element.prototype;
  window.seen = { statuses: [], longest: 0 };
  Element.prototype.setAttribute = function (name, value) {
    if (name === 'status') window.seen.statuses.push({ id: this.item, value, at: performance.now() });
    setAttribute.call(this, name, value);
  };
  addEventListener('keydown', () => (window.seen.key = performance.now()), true);
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) window.seen.longest = Math.max(window.seen.longest, duration);
  }).observe({ type: 'longtask' });
}

/** Milliseconds from navigation until a node has a status, after a given time. It waits without polling hard. */
async function timeOf(app, id, value, after = 0) {
  const find = (...wanted) =>
    window.seen.statuses.find((seen) => seen.id === wanted[0] && seen.value === wanted[1] && seen.at > wanted[2])?.at;
  return until(`${id} to be ${value}`, () => pause(200).then(() => app.page.evaluate(find, id, value, after)));
}

/** The processor time of the page's process so far, in milliseconds. */
async function processorTime(devtools) {
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
  return 1000 * processInfo.filter(({ type }) => type === 'renderer').reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

function commandLineTime() {
  const folders = ['--cache-dir', scratchFolder(), '--out-dir', scratchFolder()];
  return 1000 * porosheet('run', join(root, 'examples/paper.json'), ...folders).seconds;
}

async function visit(chromium, isolated) {
  // Taken beside each visit, since a shared machine changes speed from minute to minute.
  const commandLine = commandLineTime();
  const profile = await chromium.profile({ isolated });
  const app = await profile.open({ prepare: (page) => page.evaluateOnNewDocument(watch).then(() => pause(1500)) });
  const seen = () => app.page.evaluate(() => window.seen);
  const rest = () => pause(4000);
  const cold = await timeOf(app, 'export', 'computed');
  await rest();
  const { longest } = await seen();

  await app.click(param('optimize', 'volume'));
  await app.press('Control+a');
  await app.page.keyboard.type('0.55');
  await pause(1000);
  await app.press('Enter');
  const { key } = await seen();
  const retarget = (await timeOf(app, 'optimize', 'computed', key)) - key;
  await rest();

  await app.page.reload();
  const reload = await timeOf(app, 'optimize', 'cached');
  await rest();

  // From 200 ms after a cancel, the cores should do next to nothing.
  await app.set('sample', 'size', 400);
  await app.status('persistence', 'running');
  await pause(500);
  await app.press('Control+.');
  await pause(200);
  const devtools = await app.page.browser().target().createCDPSession();
  const before = await processorTime(devtools);
  await pause(500);
  const busy = (await processorTime(devtools)) - before;
  await profile.close();
  return { ratio: cold / commandLine, commandLine, cold, longest, retarget, reload, busy };
}

printMachine();
printHeader(
  'Host, painting',
  'Command line',
  'Cold run',
  'Ratio',
  'Longest task',
  'New V₀',
  'Reload',
  'Busy after a cancel',
);
// With WebGL emulated, Chromium may paint the whole page on an emulated GPU. Without a GPU it would paint in software.
for (const [painting, flags] of Object.entries({ software: SOFTWARE_PAINTING, 'emulated GPU': [] })) {
  const chromium = await launch({ flags });
  try {
    for (const isolated of [true, false]) {
      const visits = [];
      for (let run = 0; run < RUNS; run++) visits.push(await visit(chromium, isolated));
      const [ratio, ...times] = Object.keys(visits[0]).map((name) => median(visits.map((figures) => figures[name])));
      const [commandLine, cold, ...rest] = times.map((ms) => secondsText(ms / 1000));
      printRow(
        `${isolated ? 'Shared memory' : 'Static host'}, ${painting}`,
        commandLine,
        cold,
        `${ratio.toFixed(2)}×`,
        ...rest,
      );
    }
  } finally {
    await chromium.close();
  }
}
