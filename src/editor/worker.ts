import { registry } from '../nodes/registry.ts';
import { serveBrowserParent } from '../runtime/executor/pool/spawn.browser.ts';

serveBrowserParent(registry);
