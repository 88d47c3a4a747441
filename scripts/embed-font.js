// Cuts Inter down to the editor's weights and characters, as a module: saved figures carry it, and nothing is fetched.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { generate, packageFile, versionOf } from './generate.js';

const src = fileURLToPath(new URL('../src/', import.meta.url));
const span = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));

const ownText = readdirSync(src, { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.generated.ts'))
  .flatMap((path) => readFileSync(src + path, 'utf8').match(/[^\0-\xff]/gu) ?? []);
// Users' titles are likely to be in Latin or Greek letters. Any others come from the system's fonts.
const characters = [...new Set([...span(0x20, 0x17f), ...span(0x391, 0x3c9), ...ownText])].sort().join('');

await generate(
  `${src}editor/viewers/drawing/inter.generated.ts`,
  import.meta.url,
  [characters, versionOf('inter-ui'), versionOf('subset-font')],
  async () => {
    const { default: subsetFont } = await import('subset-font');
    const font = await subsetFont(packageFile('inter-ui/variable/InterVariable.woff2'), characters, {
      targetFormat: 'woff2',
      variationAxes: { opsz: 14, wght: { min: 400, max: 700 } },
      keepFeatures: ['ccmp', 'kern', 'mark', 'tnum'],
      // The licence and its address, which must go with each copy.
      preserveNameIds: [13, 14],
    });
    return `export const INTER_WOFF2: string = '${font.toString('base64')}';\n`;
  },
);
