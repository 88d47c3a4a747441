import type { Progress } from '../kernels/support/progress.ts';
import type { Kind, Value, ValueOf } from '../kernels/values.ts';
import type { GraphNode } from './graph/graph.ts';
import type { Offer } from './graph/offers.ts';
import type { FileRef, Param, ParamValues } from './params.ts';

/**
 * What a port is to a pipeline, where its kind does not say. `field` and `level` are the f and c of a sheet f ≤ c,
 * and `solid` is the input that takes their place.
 * `sampled` is an input of which the node only gives samples. `curve` is a table to plot beside the pipeline's curves.
 * `trade` is a table of one result against another, which is shown first and named after the two.
 */
export type PortRole = 'solid' | 'field' | 'level' | 'sampled' | 'curve' | 'trade';

/** A socket. An output lists each kind it may give, an input each kind it takes; a link needs one in common. */
export interface Port<K extends Kind = Kind> {
  readonly kinds: readonly K[];
  readonly help: string;
  readonly optional?: boolean;
  /** For an optional output: why it may give nothing, and what to do then. */
  readonly absence?: string;
  /** For an optional input: the one that must be linked if it is not. */
  readonly unless?: string;
  /** For an output: a kind that it may give instead, which becomes the declared one wherever it is not taken as it is. */
  readonly standIn?: Kind;
  /** For an output that `solid` has replaced. The editor shows it only while it is linked. */
  readonly isSuperseded?: boolean;
  /** For a mesh whose coordinates are no lengths: their unit. */
  readonly unit?: string;
  readonly role?: PortRole;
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
  /** It has a column in a comparison even when other nodes follow this one. */
  readonly headline?: boolean;
  /** For a physical property of the part: its name among the viewers' findings. */
  readonly property?: string;
}

/** The small part of a result: it is cached apart from the values, and shown without loading them. */
export interface Report {
  readonly facts: Readonly<Record<string, Fact>>;
  readonly warnings: readonly string[];
  /** The remedies that came with some of the warnings. */
  readonly offers?: readonly (Offer & { readonly warning: string })[];
  /** What the run kept for a viewer and for its file. */
  readonly detail?: unknown;
  /** What only the user can tell. They are not warnings: the result is right if the settings are. */
  readonly questions?: Report['offers'];
  /** The kind of value on each output that gives one. */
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
  /** Puts a question in the editor. The offer's `ask` names the parameters that answer it. */
  ask(text: string, offer: Offer): void;
  /** The bytes of a file named by one of the node's parameters. */
  bytesOf(file: FileRef): Uint8Array;
}

export type ValuesOf<P extends Ports> = {
  readonly [Name in keyof P]:
    | ValueOf<P[Name]['kinds'][number]>
    | (P[Name] extends { standIn: infer K extends Kind } ? ValueOf<K> : never)
    | (P[Name] extends { optional: true } ? undefined : never);
};

export type ParamValuesOf<P extends Params> = { readonly [Name in keyof P]: P[Name]['default'] };

/** In the order of a pipeline. */
export const CATEGORIES = ['Source', 'Surface', 'Field', 'Topology', 'Measure', 'Output', 'Group'] as const;
export type Category = (typeof CATEGORIES)[number];

export interface Declaration<I extends Ports, O extends Ports, P extends Params, FactName extends string> {
  readonly type: string;
  /** In a node of your own, raise it when the same inputs would give another result: that retires the cached ones. */
  readonly version: number;
  /** A hash of the code that it runs, which does the same without being remembered. Built-in nodes have one. */
  readonly code?: string;
  readonly title: string;
  readonly category: Category;
  readonly help: string;
  /** More words that the palette finds it by. */
  readonly keywords?: string;
  /** The editor inserts it where another node needs its first output's kind and is given something else. */
  readonly converts?: boolean;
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

export function port<const K extends Kind>(kinds: readonly K[], help: string, role?: PortRole): Port<K> {
  return { kinds, help, ...(role && { role }) };
}

export function optionalPort<const K extends Kind>(
  kinds: readonly K[],
  help: string,
  role?: PortRole,
): Port<K> & { optional: true } {
  return { ...port(kinds, help, role), optional: true };
}

/** Whether a node cannot run without an input, given which of its others are linked. */
export function isNeeded({ optional, unless }: Port, isLinked: (input: string) => boolean): boolean {
  return unless === undefined ? !optional : !isLinked(unless);
}

/** The input that feeds a node in another way than this one does: the first that another makes needless, or that other. */
export function rivalOf(inputs: Ports, name: string): string | undefined {
  const [first, { unless } = { unless: undefined }] = Object.entries(inputs).find(([, input]) => input.unless) ?? [];
  return name === unless ? first : name === first ? unless : undefined;
}

/** The name of the first port or parameter that has a role. */
export function withRole(declared: Ports | Params | undefined, role: string): string | undefined {
  return Object.entries<Port | Param>(declared ?? {}).find(([, one]) => 'role' in one && one.role === role)?.[0];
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

export function titleOf(registry: Registry, node: GraphNode): string {
  return node.title || registry.get(node.type)?.title || node.type;
}

/** A node's parameters with the defaults filled in. */
export function paramsOf(registry: Registry, node: GraphNode): ParamValues {
  return { ...defaultParams(registry.get(node.type) ?? { params: {} }), ...node.params };
}

/** The parameter that is the name of the file that a node writes. */
export function fileParamOf(registry: Registry, node: GraphNode): string | undefined {
  const params = paramsOf(registry, node);
  const file = registry.get(node.type)?.file?.name(params);
  return typeof file === 'string' ? Object.keys(params).find((name) => params[name] === file) : undefined;
}
