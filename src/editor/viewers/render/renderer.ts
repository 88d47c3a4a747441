import { messageOf } from '../../../kernels/support/errors.ts';
import { isSurface, type Model, type Outcome, type Reply, type Request } from './shot.ts';
import { type ContextSource, Studio } from './studio.ts';

/** The time to spend on a draft, and on one step of a better picture. */
const FRAME_MS = 40;
/** How long a view holds still before its picture is improved. */
const REST_MS = 150;
/** A picture is drawn at twice its size, for smooth edges, where that takes no longer than this. */
const SMOOTH_MS = 2000;
/** A shot with more pixels than this is smooth enough as it is. */
const SMOOTH_PIXELS = 1_500_000;

interface Order extends Extract<Request, { type: 'show' }> {
  /** Pixels drawn so far to each pixel of the shot, along a side; 0 before the first draft. */
  scale: number;
  due: number;
}

interface Held {
  readonly value: Model;
  /** As last measured. The first guess suits a device with no graphics card. */
  msPerPixel: number;
}

/** Lets waiting messages in. A timer would do that too, but far more slowly. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Draws all views with one context: first a quick draft of each that has changed, then better pictures. */
export class Renderer {
  readonly #source: ContextSource;
  readonly #reply: (reply: Reply) => void;
  readonly #models = new Map<number, Held>();
  readonly #orders = new Map<number, Order>();
  #studio?: Studio;
  #working = false;

  constructor(source: ContextSource, reply: (reply: Reply) => void) {
    this.#source = source;
    this.#reply = reply;
  }

  receive(request: Request): void {
    if (request.type === 'load') this.#models.set(request.model, { value: request.value, msPerPixel: 0.002 });
    else if (request.type === 'close') this.#orders.delete(request.view);
    else if (request.type === 'show') this.#orders.set(request.view, { ...request, scale: 0, due: 0 });
    else {
      const held = this.#models.get(request.model);
      if (held) this.#studio?.drop(held.value);
      this.#models.delete(request.model);
    }
    setTimeout(() => void this.#work());
  }

  #next(): Order | undefined {
    const now = performance.now();
    return [...this.#orders.values()].filter(({ due }) => due <= now).sort((a, b) => a.scale - b.scale)[0];
  }

  async #work(): Promise<void> {
    if (this.#working) return;
    this.#working = true;
    for (let order = this.#next(); order; order = this.#next()) {
      // To the back of the queue, so that linked views take turns.
      this.#orders.delete(order.view);
      this.#orders.set(order.view, order);
      const outcome = await this.#attempt(order);
      if (outcome) this.#reply({ view: order.view, serial: order.serial, outcome });
      const finished = outcome && !('draft' in outcome && outcome.draft);
      if (finished && this.#orders.get(order.view) === order) this.#orders.delete(order.view);
      await nextTask();
    }
    this.#working = false;
    if (this.#orders.size > 0) setTimeout(() => void this.#work(), REST_MS / 3);
  }

  async #attempt(order: Order, retry = true): Promise<Outcome | undefined> {
    try {
      if (this.#studio?.lost) this.#studio = undefined;
      this.#studio ??= new Studio(this.#source);
      return await this.#draw(this.#studio, order);
    } catch (error) {
      // Whether the context was lost or a call failed half way, its state can no longer be trusted.
      this.#studio?.close();
      this.#studio = undefined;
      return retry ? this.#attempt(order, false) : { error: messageOf(error) };
    }
  }

  async #draw(studio: Studio, order: Order): Promise<Outcome | undefined> {
    const { shot, best } = order;
    const held = this.#models.get(order.model);
    if (!held) throw new Error('The model is no longer loaded.');
    const hasVertices = isSurface(held.value);
    const fullMs = () => held.msPerPixel * shot.width * shot.height;
    const isFirst = order.scale === 0 && !best;
    const hasty = isFirst && fullMs() > FRAME_MS;
    const wanted = hasty ? Math.max(hasVertices ? 0.6 : 0.3, Math.sqrt(FRAME_MS / fullMs())) : order.scale < 1 ? 1 : 2;
    const scale = Math.min(wanted, studio.largest / Math.max(shot.width, shot.height));
    const [width, height] = [shot.width, shot.height].map((side) => Math.max(1, Math.round(side * scale)));
    const steps = isFirst ? 1 : Math.ceil((fullMs() * scale ** 2) / FRAME_MS) || 1;

    const drawn = await studio.draw(held.value, { shot, width, height, steps, hasty }, async () => {
      if (isFirst) return true;
      await nextTask();
      if (this.#orders.get(order.view) !== order || !this.#models.has(order.model)) return false;
      return best || ![...this.#orders.values()].some((other) => other.scale === 0);
    });
    if (!drawn) return undefined;

    // A hasty surface is only some of its vertices, and says nothing of what the whole would cost.
    if (!(hasty && hasVertices)) held.msPerPixel = drawn.ms / (hasVertices ? shot.width * shot.height : width * height);
    order.scale = hasty ? Math.min(wanted, 0.99) : wanted;
    order.due = isFirst ? performance.now() + REST_MS : 0;
    const canSmooth = 4 * fullMs() < SMOOTH_MS && shot.width * shot.height < SMOOTH_PIXELS;
    return { ...drawn, draft: !best && order.scale < (canSmooth ? 2 : 1) };
  }
}
