import { sampledGrid } from '../../kernels/implicit/sample.ts';
import { meshed } from '../../kernels/modelling/mesh.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { checkLimit } from '../../kernels/support/limits.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import type { Kind, Value } from '../../kernels/values.ts';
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

/** A value for one who takes these kinds. What stands in for a grid or a mesh has to be made one here. */
export function takenAs(kinds: readonly Kind[], value: Value, progress: Progress): Value {
  if (kinds.includes(value.kind)) return value;
  if (value.kind === 'implicit' && kinds.includes('grid')) return sampledGrid(value, value.kept?.c, progress);
  if (value.kind !== 'solid' || !value.surface) return value;
  checkLimit('triangles', value.surface.triangles, 'This step needs the whole mesh: use it on a smaller part.');
  return meshed(value, () => {}, progress, Infinity);
}

// A link whose output may give several kinds can only be judged once the value exists.
function checkedInputs(type: NodeType, inputs: Values, progress: Progress): Values {
  const checked = Object.entries(inputs).map(([name, given]) => {
    const { kinds, help } = type.inputs[name];
    const value = takenAs(kinds, given, () => progress(0));
    if (kinds.includes(value.kind)) return [name, value] as const;
    throw new InputError(
      `The input "${name}" takes ${describeKinds(kinds)}, but was given ${describeKinds([value.kind])}. Link other data to it. ${help}`,
    );
  });
  return Object.fromEntries(checked);
}

/** The declared kind on each output that gives a value. */
function checkedKinds(type: NodeType, outputs: Values): Report['kinds'] {
  const given = Object.entries(type.outputs).flatMap(([name, { kinds, optional, standIn }]) => {
    const kind = outputs[name]?.kind;
    if (kinds.includes(kind) || (standIn && kind === standIn))
      return [[name, kind === standIn ? kinds[0] : kind] as const];
    if (optional && kind === undefined) return [];
    throw new Error(`${type.title} did not give ${describeKinds(kinds)} as "${name}".`);
  });
  return Object.fromEntries(given);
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
  const inputs = checkedInputs(type, job.inputs, progress);
  let outputs: Values = {};
  let kinds: Report['kinds'] = {};
  if (write) {
    for await (const chunk of type.file?.chunks(inputs, job.params, context) ?? []) await write(chunk);
  } else {
    const given = await type.run(inputs, job.params, context);
    kinds = checkedKinds(type, given);
    outputs = Object.fromEntries(Object.keys(kinds).map((name) => [name, given[name]]));
  }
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
