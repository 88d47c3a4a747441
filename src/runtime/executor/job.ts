import { InputError } from '../../kernels/support/errors.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import type { Offer } from '../graph/offers.ts';
import { describeKinds } from '../kinds.ts';
import type { Fact, NodeType, Report, RunContext, Values } from '../node.ts';
import type { ParamValues } from '../params.ts';
import { copyOf } from './arrays.ts';

/** One call of a node. */
export interface Job {
  readonly inputs: Values;
  readonly params: ParamValues;
  /** By hash. They belong to the job. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** For writing a file: what the node's run kept. */
  readonly detail?: unknown;
}

export interface Result {
  readonly outputs: Values;
  readonly report: Report;
}

export interface JobHooks {
  readonly signal: AbortSignal;
  /** Called with 0 when the work starts. */
  readonly progress: Progress;
  /** How many steps lie before it. Of jobs that wait, the deepest starts first. */
  readonly depth?: number;
  /** When given, the job writes the node's file through it, and has no outputs. */
  readonly write?: (chunk: Uint8Array) => Promise<void>;
}

/** Runs jobs somewhere. It must leave the inputs as they are. */
export type Runner = (type: NodeType, job: Job, hooks: JobHooks) => Promise<Result>;

/** The job was lost through no fault of its own, and may be tried again. */
export class WorkerDiedError extends Error {}

/** A fault that comes with its remedy, as a warning may. */
export class RemediableError extends InputError {
  readonly offer: Offer;

  constructor(message: string, offer: Offer) {
    super(message);
    this.offer = offer;
  }
}

export const offerIn = (error: unknown): Offer | undefined =>
  error instanceof RemediableError ? error.offer : undefined;

// A link whose output may give several kinds can only be judged once the value exists.
function checkInputs(type: NodeType, inputs: Values): void {
  for (const [name, { kind }] of Object.entries(inputs)) {
    const { kinds, help } = type.inputs[name];
    if (kinds.includes(kind)) continue;
    throw new InputError(
      `The input "${name}" takes ${describeKinds(kinds)}, but was given ${describeKinds([kind])}. Link other data to it. ${help}`,
    );
  }
}

function checkOutputs(type: NodeType, outputs: Values): void {
  for (const [name, { kinds }] of Object.entries(type.outputs)) {
    if (!kinds.includes(outputs[name]?.kind))
      throw new Error(`${type.title} did not give ${describeKinds(kinds)} as "${name}".`);
  }
}

/** Calls the node on this thread, with inputs that it may keep or change. */
export async function perform(
  type: NodeType,
  job: Job,
  { progress, write }: Omit<JobHooks, 'signal'>,
): Promise<Result> {
  const facts: Record<string, Fact> = {};
  const warnings: string[] = [];
  const offers: NonNullable<Report['offers']>[number][] = [];
  let detail: unknown;
  const questions: typeof offers = [];
  const context: RunContext = {
    progress,
    detail: job.detail,
    keep: (kept) => void (detail = kept),
    report: (more) => void Object.assign(facts, more),
    warn(warning, offer) {
      warnings.push(warning);
      if (offer) offers.push({ ...offer, warning });
    },
    ask: (warning, offer) => void questions.push({ ...offer, warning }),
    bytesOf: (file) => job.files[file.hash],
  };
  const start = performance.now();
  checkInputs(type, job.inputs);
  let outputs: Values = {};
  if (write) {
    for await (const chunk of type.file?.chunks(job.inputs, job.params, context) ?? []) await write(chunk);
  } else {
    outputs = await type.run(job.inputs, job.params, context);
    checkOutputs(type, outputs);
  }
  const kinds = Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, value.kind]));
  // Through JSON, so that a fresh report equals a stored one.
  const ms = performance.now() - start;
  const report = JSON.parse(JSON.stringify({ facts, warnings, offers, questions, detail, kinds, ms })) as Report;
  return { outputs, report };
}

/** Runs jobs on the calling thread: for a user's own nodes, whose code the workers do not have. */
export const runInline: Runner = async (type, job, hooks) => {
  const progress: Progress = (fraction) => {
    hooks.signal.throwIfAborted();
    hooks.progress(fraction);
  };
  progress(0);
  const own = { ...job, inputs: copyOf(job.inputs), params: copyOf(job.params) };
  return copyOf(await perform(type, own, { progress, write: hooks.write }));
};
