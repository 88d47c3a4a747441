import { batch, type Signal, signal } from '@preact/signals-core';
import { Executor } from '../../runtime/executor/executor.ts';
import type { NodeState, Services } from '../../runtime/executor/task.ts';
import type { Registry } from '../../runtime/node.ts';
import { followRun } from './pacing.ts';

/** Something that has been asked of the executor. */
interface Question {
  /** The first answer that was given. Setting it is what tells the readers. */
  readonly answer: Signal<object>;
  ask(): object;
  /** Whether a later reader got another answer. The state may go back before readers are next told. */
  hasVaried: boolean;
}

function haveSameFields(a: object, b: object): boolean {
  const [first, second] = [a, b].map((fields) => new Map<string, unknown>(Object.entries(fields)));
  return [...first.keys(), ...second.keys()].every((name) => first.get(name) === second.get(name));
}

/** An executor whose answers are tracked, node by node. They are always current, but readers hear of a change at the run's pace. */
export class TrackedExecutor extends Executor {
  readonly #questions = new Map<string, Question>();

  constructor(registry: Registry, services: Services) {
    super(registry, services);
    followRun(this, () => batch(() => this.#tellReaders()));
  }

  /** All but the progress, which changes many times a second and which few readers want. */
  override state(id: string): Omit<NodeState, 'progress'> {
    return this.#track(`state ${id}`, () => ({ ...super.state(id), progress: undefined }));
  }

  progressOf(id: string): number | undefined {
    return this.#track(`progress ${id}`, () => ({ progress: super.state(id).progress })).progress;
  }

  get isBusy(): boolean {
    return this.#track('busy', () => ({ isBusy: this.pending > 0 })).isBusy;
  }

  #track<T extends object>(name: string, ask: () => T): T {
    const answer = ask();
    const question = this.#questions.get(name) ?? { answer: signal<object>(answer), ask, hasVaried: false };
    this.#questions.set(name, question);
    if (!haveSameFields(question.answer.value, answer)) question.hasVaried = true;
    return answer;
  }

  #tellReaders(): void {
    for (const [name, question] of this.#questions) {
      const answer = question.ask();
      if (!question.hasVaried && haveSameFields(question.answer.value, answer)) continue;
      this.#questions.delete(name);
      question.answer.value = answer;
    }
  }
}
