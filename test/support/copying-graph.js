// The quickest graph that reads and writes a file.

import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { commandLine, TORUS } from './cli.js';

export function copyingGraph(output = 'copy.ply') {
  const file = [{ name: 'torus.csv', hash: createHash('sha256').update(TORUS).digest('hex'), size: TORUS.length }];
  const nodes = [
    { id: 'load', type: 'load', params: { file } },
    { id: 'export', type: 'export', params: { file: output } },
  ];
  return { format: 'porosheet-graph', version: 1, nodes, links: [{ from: 'load.data', to: 'export.data' }] };
}

/** A command line in a folder that holds that graph and its data. */
export function withCopyingGraph(output) {
  const cli = commandLine();
  writeFileSync(cli.path('torus.csv'), TORUS);
  writeFileSync(cli.path('graph.json'), JSON.stringify(copyingGraph(output)));
  return cli;
}
