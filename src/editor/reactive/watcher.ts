import { effect } from '@preact/signals-core';
import { LitElement } from 'lit';
import { drawingHold } from './pacing.ts';

/** An element that draws itself again when, and only when, something that its last drawing read has changed. */
export abstract class Watcher extends LitElement {
  /** Whether it waits while drawing is held. */
  protected readonly yieldsToRun: boolean = true;
  #forget?: () => void;

  protected override scheduleUpdate(): void | Promise<unknown> {
    const hold = this.yieldsToRun ? drawingHold() : undefined;
    return hold ? hold.then(() => super.scheduleUpdate()) : super.scheduleUpdate();
  }

  protected override performUpdate(): void {
    this.#forget?.();
    // The effect's first run is the drawing. A second, which a change brings about, only asks for the next.
    let runs = 0;
    this.#forget = effect(() => (runs++ === 0 ? super.performUpdate() : this.requestUpdate()));
    if (!this.isConnected) this.#forget();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#forget?.();
  }
}
