import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromeLauncher } from '@web/test-runner-chrome';
import { build } from 'esbuild';
import { bareChromiumOptions } from './test/support/chromium.js';
import { root } from './test/support/shared.js';

/** Scripts that the editor expects beside its bundle. */
const BESIDE = { '/test/browser/render-worker.js': '/src/editor/viewers/render/render-worker.ts' };

/** Serves each test and worker as one bundle, as the editor is: regl and others have no ES module to serve as it is. */
const bundles = {
  name: 'bundles',
  async serve({ path }) {
    const entry = join(root, BESIDE[path] ?? path);
    if (!/^\/test\/.*\.js$/.test(path) || !existsSync(entry)) return undefined;
    const options = { bundle: true, write: false, format: 'esm', target: 'es2022', logLevel: 'error' };
    const { outputFiles } = await build({ ...options, entryPoints: [entry] });
    return { body: outputFiles[0].text, type: 'js' };
  },
};

export default {
  files: 'test/browser/**/*.test.js',
  hostname: '127.0.0.1',
  concurrency: 1,
  browsers: [chromeLauncher({ launchOptions: await bareChromiumOptions() })],
  plugins: [bundles],
  testRunnerHtml: (framework) =>
    `<!doctype html><html><head><link rel="stylesheet" href="/src/editor/styles.css" /></head><body><script type="module" src="${framework}"></script></body></html>`,
  testFramework: { config: { timeout: 60_000 } },
  testsFinishTimeout: 300_000,
};
