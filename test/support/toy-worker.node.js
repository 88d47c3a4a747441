import { serveNodeParent } from '../../src/runtime/executor/pool/spawn.node.ts';
import { toyRegistry } from './toy-nodes.js';

serveNodeParent(toyRegistry);
