import { registryOf } from '../runtime/node.ts';
import * as nodes from './all.ts';
import { CODE_HASH } from './code-hash.generated.ts';

export const registry = registryOf(Object.values(nodes).map((type) => ({ ...type, code: CODE_HASH })));
