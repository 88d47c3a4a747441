import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  // Each new window would otherwise load pages for its address bar, even when headless.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,PreloadTopChromeWebUI',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** The first of some programs that is on the path, or else at one of some places. */
export function installed(names, places = []) {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return [...onPath, ...places].find((path) => existsSync(path));
}

/** Puppeteer's launch options for CHROME_PATH, an installed Chromium, or else the one that npm brought. */
export async function chromiumOptions() {
  const executablePath = process.env.CHROME_PATH ?? installed(NAMES, PLACES);
  if (executablePath) return { executablePath, headless: true, args: FLAGS };
  if (process.platform !== 'linux') throw new Error('No Chrome was found. Install it, or set CHROME_PATH.');
  // Told that it is on a bare host, the package also unpacks the libraries that Chromium needs, such as NSS.
  const isBare = !/libnss3\.so/.test(spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout ?? '');
  if (isBare) process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: bundled } = await import('@sparticuz/chromium');
  return { executablePath: await bundled.executablePath(), headless: 'shell', args: FLAGS };
}
