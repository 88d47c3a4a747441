import type { Progress } from '../kernels/progress.ts';
import type { Kind, Value, ValueOf } from '../kernels/values.ts';
import type { Offer } from './offers.ts';
import type { FileRef, Param, ParamValues } from './params.ts';

/** A socket. An output lists each kind it may give, an input each kind it takes; a link needs one in common. */
export interface Port<K extends Kind = Kind> {
  readonly kinds: readonly K[];
  readonly help: string;
  readonly optional?: boolean;
}

export type Ports = Readonly<Record<string, Port>>;
export type Params = Readonly<Record<string, Param>>;
export type Values = Readonly<Record<string, Value>>;

export type Fact = number | string | boolean | null | readonly number[];

export interface FactLabel {
  readonly label: string;
  readonly unit?: string;
  /** For a list of numbers: the name of each, so that a sweep gives each a column. */
  readonly parts?: readonly string[];
}

/** The small part of a result: it is cached apart from the values, and shown without loading them. */
export interface Report {
  readonly facts: Readonly<Record<string, Fact>>;
  readonly warnings: readonly string[];
  /** The remedies that came with some of the warnings. */
  readonly offers?: readonly (Offer & { readonly warning: string })[];
  /** What the run kept for a viewer and for its file. */
  readonly detail?: unknown;
  /** The kind of value on each output. */
  readonly kinds: Readonly<Record<string, Kind>>;
  /** How long it took to compute. */
  readonly ms: number;
}

export interface RunContext<FactName extends string = string> {
  readonly progress: Progress;
  report(facts: { readonly [Name in FactName]?: Fact }): void;
  warn(text: string, offer?: Offer): void;
  /** Keeps plain JSON with the report. It is `detail` when the node's file is written. */
  keep(detail: unknown): void;
  readonly detail?: unknown;
  /** The bytes of a file named by one of the node's parameters. */
  bytesOf(file: FileRef): Uint8Array;
}

type ValuesOf<P extends Ports> = {
  readonly [Name in keyof P]:
    | ValueOf<P[Name]['kinds'][number]>
    | (P[Name] extends { optional: true } ? undefined : never);
};

export type ParamValuesOf<P extends Params> = { readonly [Name in keyof P]: P[Name]['default'] };

export type Category = 'Source' | 'Surface' | 'Field' | 'Topology' | 'Measure' | 'Output';

export interface Declaration<I extends Ports, O extends Ports, P extends Params, FactName extends string> {
  readonly type: string;
  /** In a node of your own, raise it when the same inputs would give another result: that retires the cached ones. */
  readonly version: number;
  /** A hash of the code that it runs, which does the same without being remembered. Built-in nodes have one. */
  readonly code?: string;
  readonly title: string;
  readonly category: Category;
  readonly help: string;
  readonly inputs: I;
  readonly outputs: O;
  readonly params: P;
  /** Optional parameters of which only one may be set. In the editor, setting one empties the others. */
  readonly alternatives?: readonly string[];
  /** The figures that `run` reports. They become rows in the inspector and columns in a sweep. */
  readonly facts?: Readonly<Record<FactName, FactLabel>>;
  /** For values that are cheaper to make than to load. */
  readonly memoryOnly?: boolean;
  /** Working memory in bytes, where that is not a few times the size of the inputs. */
  memory?(params: ParamValuesOf<P>): number;
  /** A pure function of inputs and parameters. The inputs are its own copies. */
  run(inputs: ValuesOf<I>, params: ParamValuesOf<P>, context: RunContext<FactName>): ValuesOf<O> | Promise<ValuesOf<O>>;
  /** A file that the node writes when asked, never as part of a run. A chunk is not reused once it is yielded. */
  readonly file?: {
    name(params: ParamValuesOf<P>): string;
    chunks(
      inputs: ValuesOf<I>,
      params: ParamValuesOf<P>,
      context: RunContext<FactName>,
    ): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  };
}

/** A declaration as the runtime sees it. */
export type NodeType = Declaration<Ports, Ports, Params, string>;

export type Registry = ReadonlyMap<string, NodeType>;

export function port<const K extends Kind>(kinds: readonly K[], help: string): Port<K> {
  return { kinds, help };
}

export function optionalPort<const K extends Kind>(kinds: readonly K[], help: string): Port<K> & { optional: true } {
  return { kinds, help, optional: true };
}

/** Declares a node. Its types, controls, validation and reference page all come from this. */
export function defineNode<I extends Ports, O extends Ports, P extends Params, FactName extends string = never>(
  declaration: Declaration<I, O, P, FactName>,
): Declaration<I, O, P, FactName> & NodeType {
  return declaration as Declaration<I, O, P, FactName> & NodeType;
}

export function registryOf(types: Iterable<NodeType>): Registry {
  const registry = new Map<string, NodeType>();
  for (const declared of types) {
    if (registry.has(declared.type)) throw new Error(`Two nodes have the type "${declared.type}". Rename one.`);
    registry.set(declared.type, declared);
  }
  return registry;
}

export function defaultParams(type: Pick<NodeType, 'params'>): ParamValues {
  return Object.fromEntries(Object.entries(type.params).map(([name, declared]) => [name, declared.default]));
}

/** Looks up a name that came from a user, for whom "constructor" is as good a name as any. */
export function own<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
