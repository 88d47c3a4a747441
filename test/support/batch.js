// Runs the test files that it is given, in this one process.

import { pathToFileURL } from 'node:url';

for (const file of process.argv.splice(2)) await import(pathToFileURL(file).href);
