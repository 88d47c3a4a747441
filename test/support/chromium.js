import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from './shared.js';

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

/** The Chromium that npm brought, which runs on Linux. */
async function bundledOptions() {
  // Told that it is on a bare host, the package also unpacks the libraries that Chromium needs, such as NSS.
  const isBare = !/libnss3\.so/.test(spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout ?? '');
  if (isBare) process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: bundled } = await import('@sparticuz/chromium');
  return { executablePath: await bundled.executablePath(), headless: 'shell', args: FLAGS };
}

/** Puppeteer's launch options for CHROME_PATH, an installed Chromium, or else the one that npm brought. */
export async function chromiumOptions() {
  const executablePath = process.env.CHROME_PATH ?? installed(NAMES, PLACES);
  if (executablePath) return { executablePath, headless: true, args: FLAGS };
  if (process.platform !== 'linux') throw new Error('No Chrome was found. Install it, or set CHROME_PATH.');
  return bundledOptions();
}

/** The path of a fontconfig file that has only DejaVu or, without that, the font that the bundled Chromium unpacks. */
function bareFonts() {
  const dejaVu = ['truetype/dejavu', 'dejavu', 'dejavu-sans-fonts'].map((name) => join('/usr/share/fonts', name));
  const folder = join(root, 'node_modules/.cache/bare-fonts');
  const generics = { 'sans-serif': 'Sans', 'system-ui': 'Sans', serif: 'Serif', monospace: 'Sans Mono' };
  const aliases = Object.entries(generics).map(
    ([generic, name]) => `<alias><family>${generic}</family><prefer><family>DejaVu ${name}</family></prefer></alias>`,
  );
  const fonts = dejaVu.find((path) => existsSync(path)) ?? join(tmpdir(), 'fonts');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'fonts.conf'),
    `<fontconfig><dir>${fonts}</dir><cachedir>${folder}</cachedir>${aliases.join('')}</fontconfig>`,
  );
  return join(folder, 'fonts.conf');
}

/** As a fresh Linux machine has it, whatever browsers and fonts this one has. CHROME_PATH still comes first. */
export async function bareChromiumOptions() {
  if (process.env.CHROME_PATH || process.platform !== 'linux' || process.arch !== 'x64') return chromiumOptions();
  const options = await bundledOptions();
  return { ...options, env: { ...process.env, FONTCONFIG_FILE: bareFonts() } };
}
