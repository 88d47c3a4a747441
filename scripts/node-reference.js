// Writes docs/nodes.md from the nodes' declarations: `npm run docs`. With `--check` it only fails if that is stale.

import { readFileSync, writeFileSync } from 'node:fs';
import { registry } from '../src/nodes/registry.ts';
import { CATEGORIES } from '../src/runtime/node.ts';
import { acceptedBy } from '../src/runtime/params.ts';

const prose = (text) => text.replaceAll(/[|*<]/g, '\\$&');
const table = (header, rows) =>
  rows.length > 0
    ? [[header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')]
    : [];

function defaultOf(declared) {
  if (declared.default === null) return `empty: ${declared.unset}`;
  return declared.kind === 'files' || declared.default === '' ? 'empty' : `\`${declared.default}\``;
}

function sectionOf({ type, title, help, inputs, outputs, params, facts = {} }) {
  const ports = Object.entries({ in: inputs, out: outputs }).flatMap(([side, declared]) =>
    Object.entries(declared).map(([name, port]) => [
      `\`${name}\``,
      side +
        (port.unless
          ? `, unless \`${port.unless}\` is`
          : port.optional
            ? ', optional'
            : port.isSuperseded
              ? ', older'
              : ''),
      port.kinds.join(', '),
      prose(port.help),
    ]),
  );
  const settings = Object.entries(params).map(([name, declared]) => [
    `\`${name}\``,
    defaultOf(declared),
    acceptedBy(declared),
    prose(`${declared.label}${declared.unit ? `, in ${declared.unit}` : ''}. ${declared.help}`),
  ]);
  const reported = Object.entries(facts).map(
    ([name, { label, unit }]) => `\`${name}\` (${label}${unit ? `, ${unit}` : ''})`,
  );
  return [
    `### ${title}`,
    `Type \`${type}\`. ${prose(help)}`,
    ...table(['Port', 'Side', 'Kinds', 'Meaning'], ports),
    ...table(['Parameter', 'Default', 'Takes', 'Meaning'], settings),
    ...(reported.length > 0 ? [`Reports ${reported.join(', ')}.`] : []),
  ];
}

function nodeReference() {
  const groups = CATEGORIES.map((category) => ({
    category,
    types: [...registry.values()]
      .filter((type) => type.category === category)
      .sort((a, b) => a.title.localeCompare(b.title, 'en')),
  })).filter(({ types }) => types.length > 0);
  const link = ({ title }) => `[${title}](#${title.toLowerCase().replaceAll(' ', '-')})`;
  const blocks = [
    '# Nodes',
    "This page is made from the nodes' declarations. Parameter names are those of graph files, `--set` and `--vary`.",
    groups.map(({ category, types }) => `- **${category}:** ${types.map(link).join(', ')}`).join('\n'),
    ...groups.flatMap(({ category, types }) => [`## ${category} nodes`, ...types.flatMap(sectionOf)]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

const [path, page] = [new URL('../docs/nodes.md', import.meta.url), nodeReference()];
if (!process.argv.includes('--check')) writeFileSync(path, page);
else if (readFileSync(path, 'utf8') !== page) {
  console.error('docs/nodes.md is stale. Run `npm run docs` or `npm test`, and commit it.');
  process.exitCode = 1;
}
