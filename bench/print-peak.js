// Loaded into a measured process. Not getrusage, whose peak starts from the size of the parent.

import { readFileSync } from 'node:fs';

process.on('exit', () => console.error(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]));
