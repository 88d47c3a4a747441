import { registry } from '../nodes/registry.ts';
import { serveNodeParent } from '../runtime/executor/pool/spawn.node.ts';

serveNodeParent(registry);
