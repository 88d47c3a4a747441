import { serveBrowserParent } from '../../src/runtime/executor/pool/spawn.browser.ts';
import { toyRegistry } from './toy-nodes.js';

serveBrowserParent(toyRegistry);
