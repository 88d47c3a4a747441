// Drives the built editor as a user does: with the mouse, the keyboard, dropped files and downloads.

import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { HEAD_START_MS } from '../../src/editor/reactive/pacing.ts';
import { chromiumOptions, installed } from '../support/chromium.js';
import { root } from '../support/shared.js';
import { serveFolder } from './server.js';

export const dist = resolve(process.env.POROSHEET_DIST ?? join(root, 'dist'));

const PATIENCE_MS = Number(process.env.POROSHEET_PATIENCE_MS ?? 120_000);

/** On macOS the menu bar gives these keys their meaning, so it has to be sent along. */
const EDITING = { 'Control+a': ['SelectAll'], 'Control+c': ['Copy'], 'Control+v': ['Paste'] };

/** Asks again and again until the answer is truthy, and returns it. */
export async function until(what, ask) {
  for (const start = Date.now(); Date.now() - start < PATIENCE_MS; await pause(20)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** Runs in the page. `deep('a b')` finds each b within each a, through shadow roots, in one step. */
function installDeep() {
  const within = (scope, selector) =>
    [...(scope.shadowRoot?.querySelectorAll('*') ?? []), ...scope.querySelectorAll('*')].flatMap((element) => [
      ...(element.matches(selector) ? [element] : []),
      ...(element.shadowRoot ? within(element.shadowRoot, selector) : []),
    ]);
  window.deep = (path) =>
    path.split(' > ').reduce((scopes, selector) => scopes.flatMap((scope) => within(scope, selector)), [document]);
}

export const node = (id) => `ps-node[item="${id}"]`;
export const param = (id, name) => `${node(id)} > ps-param[name="${name}"] > :is(input, select, button)`;
export const output = (socket) => `[data-side="outputs"][data-socket="${socket}"]`;
export const input = (socket) => `[data-side="inputs"][data-socket="${socket}"]`;

/** One tab. In its selectors, " > " means "anywhere within", shadow roots included. */
class App {
  /** Uncaught errors, and breaches of the content policy. */
  errors = [];
  requests = [];

  constructor(page, profile) {
    this.page = page;
    this.profile = profile;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (line) => line.text().includes('Content Security Policy') && this.errors.push(line.text()));
    page.on('request', (request) => this.requests.push(request.url()));
    page.on('dialog', (dialog) => dialog.accept());
  }

  /** A property of each element that matches. */
  async read(selector, property = 'textContent') {
    await this.#drawn();
    return this.page.evaluate(
      (path, name) =>
        deep(path).map((element) =>
          typeof element[name] === 'string' ? element[name].replace(/\s+/g, ' ').trim() : element[name],
        ),
      selector,
      property,
    );
  }

  /** Waits for an element whose text matches, and returns the text. */
  text(selector, pattern = /./) {
    return until(`${pattern} in ${selector}`, async () =>
      (await this.read(selector)).find((text) => pattern.test(text)),
    );
  }

  notice(pattern) {
    return this.text('ps-notices > span', pattern);
  }

  /** The middle of an element, once it is there. `label` picks among several by their text or name. */
  centre(selector, label = '') {
    const measure = (path, start) => {
      const named = (element) => (element.ariaLabel ?? element.textContent).trim().startsWith(start);
      const element = deep(path).find((candidate) => named(candidate) && !candidate.disabled);
      element?.scrollIntoView({ block: 'nearest' });
      const box = element?.getBoundingClientRect();
      return box && box.width + box.height > 0 && [box.x + box.width / 2, box.y + box.height / 2];
    };
    return until(`${selector} ${label}`, () => this.page.evaluate(measure, selector, label));
  }

  /** A point of the canvas, by fractions of its width and height. */
  onCanvas(across, down) {
    return this.page.evaluate(
      (u, v) => {
        const { x, y, width, height } = deep('ps-canvas')[0].getBoundingClientRect();
        return [x + u * width, y + v * height];
      },
      across,
      down,
    );
  }

  async #point(target) {
    await this.#drawn();
    return Array.isArray(target) ? target : this.centre(target);
  }

  async click(target, options) {
    await this.page.mouse.click(...(await this.#point(target)), options);
  }

  /** Clicks the button whose label starts so. */
  async button(label, within = 'body') {
    await this.click(await this.centre(`${within} > button`, label));
  }

  async menu(name, item) {
    await this.button(name, 'ps-toolbar');
    await this.button(item, 'ps-menu');
  }

  async drag(from, to) {
    await this.page.mouse.move(...(await this.#point(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.#point(to)), { steps: 2 });
    await this.page.mouse.up();
  }

  async holding(keys, action) {
    for (const key of keys) await this.page.keyboard.down(key);
    await action();
    for (const key of keys) await this.page.keyboard.up(key);
  }

  /** Presses keys such as "Control+Shift+z". */
  async press(chord) {
    const keys = chord.split('+');
    const commands = process.platform === 'darwin' ? EDITING[chord] : undefined;
    await this.holding(keys.slice(0, -1), () => this.page.keyboard.press(keys.at(-1), { commands }));
  }

  /** Replaces the text of a field and presses Enter. */
  async fill(selector, text) {
    await this.click(selector);
    await this.press('Control+a');
    await this.page.keyboard.type(String(text));
    await this.press('Enter');
  }

  set(id, name, value) {
    return this.fill(param(id, name), value);
  }

  async select(id, ...others) {
    await this.click(`${node(id)} > header`);
    for (const other of others) await this.holding(['Shift'], () => this.click(`${node(other)} > header`));
  }

  /** Types into the open palette and takes its first offer. */
  async pick(query) {
    await this.centre('ps-palette > input');
    await this.page.keyboard.type(query);
    await this.press('Enter');
  }

  async drop(files, target) {
    const [x, y] = await this.#point(target ?? (await this.onCanvas(0.5, 0.02)));
    const devtools = await this.page.createCDPSession();
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await devtools.send('Input.dispatchDragEvent', { type, x, y, data });
    await devtools.detach();
  }

  /** Answers the file chooser that an action opens. */
  async choose(files, action) {
    const [chooser] = await Promise.all([this.page.waitForFileChooser(), action()]);
    await chooser.accept(files);
  }

  /** Returns the path of the file that an action downloads. */
  async download(action) {
    const { downloads } = this.profile;
    await action();
    const finished = () => {
      // Firefox makes an empty file of the final name first.
      const names = readdirSync(downloads).filter((name) => !name.startsWith('.'));
      return (
        !names.some((name) => /\.(crdownload|part)$/.test(name)) &&
        names.find((name) => statSync(join(downloads, name), { throwIfNoEntry: false })?.size > 0)
      );
    };
    const name = await until('a download', finished);
    const path = join(mkdtempSync(`${downloads}-`), name);
    renameSync(join(downloads, name), path);
    return path;
  }

  /** The page draws an edit a moment after it is made. */
  #drawn() {
    return this.page.evaluate((ms) => new Promise((resolve) => setTimeout(resolve, ms)), HEAD_START_MS + 5);
  }

  /** The status of each node, by id. */
  async statuses() {
    await this.#drawn();
    return this.page.evaluate(() =>
      Object.fromEntries(deep('ps-node').map((view) => [view.item, view.getAttribute('status')])),
    );
  }

  status(id, wanted) {
    return until(`${id} to be ${wanted}`, async () => (await this.statuses())[id] === wanted);
  }

  /** Waits until no node is left to run, and returns their statuses. */
  settled() {
    return until('the run to end', async () => {
      const statuses = await this.statuses();
      const all = Object.values(statuses);
      return all.length > 0 && !all.some((status) => [null, 'idle', 'queued', 'running'].includes(status)) && statuses;
    });
  }

  /** The ids of the nodes that the last run computed. */
  async computed() {
    return Object.entries(await this.settled()).flatMap(([id, status]) => (status === 'computed' ? id : []));
  }

  /** The figures that the inspector shows for a node, by label. */
  async facts(id) {
    await this.select(id);
    const [labels, values] = [await this.read('ps-inspector > dt'), await this.read('ps-inspector > dd')];
    return Object.fromEntries(labels.map((label, index) => [label, values[index]]));
  }

  /** The rows of the table in the viewers, each by the headings. */
  async table() {
    await this.#drawn();
    return this.page.evaluate(() => {
      const [names, ...rows] = deep('ps-viewers > tr').map(({ cells }) =>
        [...cells].map((cell) => cell.textContent.replace(/\s+/g, ' ').trim()),
      );
      return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
    });
  }

  /** From now on, notes each node that shows as failed, for however short a time. Returns the way to ask for them. */
  async watchFailures() {
    await this.page.evaluate(() => {
      const { setAttribute } = Element.prototype;
      window.failures = [];
      Element.prototype.setAttribute = function (name, value) {
        if (name === 'status' && value === 'failed') window.failures.push(this.item);
        setAttribute.call(this, name, value);
      };
    });
    return () => this.page.evaluate(() => window.failures);
  }

  /** The open graph, as the viewers are given it. */
  async graph() {
    return (await this.read('ps-viewers', 'graph'))[0];
  }

  titled(title) {
    return until(`the graph "${title}"`, async () => (await this.graph())?.title === title);
  }

  saved() {
    return this.text('ps-toolbar > .save', /^Saved$/);
  }

  /** Waits until every result has reached the browser's store, and returns the size that the cache panel shows. */
  async stored() {
    await this.button('Cache');
    const size = await this.text('ps-cache > dd', /\d/);
    await this.press('Escape');
    return size;
  }

  async crash() {
    const crashed = new Promise((resolve) => this.page.once('error', resolve));
    // The command is never answered.
    (await this.page.createCDPSession()).send('Page.crash').catch(() => {});
    await crashed;
  }

  async reload() {
    await this.page.reload();
    await this.centre('ps-node');
  }
}

/** A browser profile with nothing in it yet. */
class Profile {
  tabs = [];

  constructor(context, downloads, url) {
    Object.assign(this, { context, downloads, url });
  }

  /** Opens a tab on the editor. `prepare` gets the page before it loads. */
  async open({ fragment = '', url = this.url + fragment, width = 1366, height = 768, prepare } = {}) {
    const app = new App(await this.context.newPage(), this);
    this.tabs.push(app);
    await app.page.setViewport({ width, height });
    await app.page.evaluateOnNewDocument(installDeep);
    await prepare?.(app.page);
    await app.page.goto(url);
    const started = async () => (await app.read('ps-toolbar > .save')).join().endsWith('aved');
    await until('the editor to start', async () => app.errors.length > 0 || started());
    if (app.errors.length > 0) throw new Error(`The editor did not start: ${app.errors[0]}`);
    return app;
  }

  close() {
    return this.context.close();
  }
}

export const firefoxPath = process.env.FIREFOX_PATH ?? installed(['firefox-esr', 'firefox']);

/** Without this, Chromium paints the whole page on the emulated GPU that the 3D views need, which is far slower. */
export const SOFTWARE_PAINTING = ['--disable-gpu-compositing'];

/** `--disable-3d-apis` would not do: it leaves WebGL to workers, where the 3D views are drawn. */
const NO_WEBGL = ['--disable-gpu', '--disable-software-rasterizer'];

async function startChromium(webgl, flags) {
  const options = await chromiumOptions();
  return puppeteer.launch({ ...options, args: [...options.args, ...flags, ...(webgl ? [] : NO_WEBGL)] });
}

/** Starts a browser and two hosts for the built editor: one that allows shared memory, and a plain one. */
export async function launch({ webgl = true, flags = SOFTWARE_PAINTING, firefox = false } = {}) {
  const folder = join(dist, 'editor');
  if (!existsSync(join(folder, 'index.html'))) throw new Error(`${folder} has no editor. Run npm run build.`);
  const scratch = mkdtempSync(join(tmpdir(), 'porosheet-e2e-'));
  const downloads = () => mkdtempSync(join(scratch, 'downloads-'));
  // Firefox takes one folder for all its profiles' downloads.
  const common = downloads();
  const extraPrefsFirefox = { 'browser.download.dir': common, 'browser.download.folderList': 2 };
  const browser = await (firefox
    ? puppeteer.launch({ browser: 'firefox', executablePath: firefoxPath, extraPrefsFirefox })
    : startChromium(webgl, flags));
  const [shared, plain] = await Promise.all([true, false].map((isolated) => serveFolder(folder, { isolated })));
  return {
    async profile({ isolated = true } = {}) {
      const downloadPath = firefox ? common : downloads();
      const context = await browser.createBrowserContext(
        firefox ? {} : { downloadBehavior: { policy: 'allow', downloadPath } },
      );
      return new Profile(context, downloadPath, (isolated ? shared : plain).url);
    },
    async close() {
      await browser.close();
      for (const host of [shared, plain]) host.close();
      rmSync(scratch, { recursive: true, force: true });
    },
  };
}
