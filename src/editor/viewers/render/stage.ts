import type { Model, Outcome, Reply, Request, Shot } from './shot.ts';

/** Models that no view shows stay loaded up to this many, so that going back to a view is quick. */
const SPARE_MODELS = 2;

type Listener = (outcome: Outcome, isLatest: boolean, isOfModel: boolean) => void;

interface Showing {
  readonly model: Model;
  readonly serial: number;
  /** The serial of the first shot of this model. */
  readonly since: number;
  readonly listener: Listener;
}

/** The page's end of the rendering worker, which all 3D views share since browsers allow few WebGL contexts. */
class Stage {
  #worker?: Worker;
  #count = 0;
  readonly #views = new Map<number, Showing>();
  /** Least recently shown first. */
  readonly #models = new Map<Model, number>();

  /** A name for a new view. */
  open(): number {
    return ++this.#count;
  }

  /** Asks for ever better pictures of a shot, in place of the view's last one; with `best`, for one picture only. */
  show(view: number, model: Model, shot: Shot, listener: Listener, best = false): void {
    const serial = ++this.#count;
    const id = this.#models.get(model) ?? serial;
    if (!this.#models.delete(model)) this.#post({ type: 'load', model: id, value: model });
    this.#models.set(model, id);
    const last = this.#views.get(view);
    this.#views.set(view, { model, serial, since: last?.model === model ? last.since : serial, listener });
    this.#post({ type: 'show', view, serial, model: id, shot, best });
    this.#dropSpareModels();
  }

  close(view: number): void {
    if (this.#views.delete(view)) this.#post({ type: 'close', view });
  }

  #dropSpareModels(): void {
    const shown = new Set(Array.from(this.#views.values(), ({ model }) => model));
    for (const [model, id] of [...this.#models].filter(([held]) => !shown.has(held)).slice(0, -SPARE_MODELS)) {
      this.#models.delete(model);
      this.#post({ type: 'drop', model: id });
    }
  }

  #post(request: Request): void {
    this.#worker ??= this.#start();
    this.#worker.postMessage(request);
  }

  #start(): Worker {
    const worker = new Worker(new URL('./render-worker.js', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      const showing = this.#views.get(data.view);
      showing?.listener(data.outcome, data.serial === showing.serial, data.serial >= showing.since);
    });
    worker.addEventListener('error', () => {
      worker.terminate();
      this.#worker = undefined;
      this.#models.clear();
      for (const { listener } of this.#views.values()) listener({ error: 'The 3D view has stopped.' }, true, true);
    });
    return worker;
  }
}

export const stage = new Stage();
