// 3D views are drawn here, so that neither a large field nor a slow device ever holds up the page.

import { Renderer } from './renderer.ts';
import type { Request } from './shot.ts';

const renderer = new Renderer(
  () => (typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('webgl')),
  (reply) => postMessage(reply, { transfer: 'image' in reply.outcome ? [reply.outcome.image] : [] }),
);

addEventListener('message', (event: MessageEvent<Request>) => renderer.receive(event.data));
