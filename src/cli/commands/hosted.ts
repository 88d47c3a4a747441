// The commands that run a graph. They are loaded as one, after their workers have been started.
export { withHost } from '../running/options.ts';
export { info } from './info.ts';
export { fill } from './parts/fill.ts';
export { thicken } from './parts/thicken.ts';
export { persistence } from './persistence.ts';
export { properties } from './properties/properties.ts';
export { run } from './run.ts';
export { sweep } from './sweeps/sweep.ts';
