import * as z from 'zod/mini';
import { messageOf } from '../kernels/support/errors.ts';

export interface FileRef {
  readonly name: string;
  /** SHA-256 of the bytes, in hexadecimal. It alone says which file is meant. */
  readonly hash: string;
  readonly size: number;
  /** Where the command line looks first, relative to the graph file. */
  readonly path?: string;
}

const fileRefSchema = z.object({
  name: z.string(),
  hash: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  size: z.int().check(z.minimum(0)),
  path: z.optional(z.string()),
});

export type ParamValue = number | string | boolean | null | readonly FileRef[];
export type ParamValues = Readonly<Record<string, ParamValue>>;

export const sameValue = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

interface Described<T> {
  readonly label: string;
  readonly help: string;
  readonly default: T;
  /** Whether the parameter matters, given the others. The editor hides it when not. */
  readonly when?: (params: ParamValues) => boolean;
  /** Shown on the node only while it differs from its default. */
  readonly advanced?: boolean;
  /** It describes the part, so the editor sets it at once on all the part's nodes that have it. */
  readonly isShared?: boolean;
}

export interface NumberParam<T extends number | null = number | null> extends Described<T> {
  readonly kind: 'number';
  readonly min: number;
  readonly max: number;
  readonly integer?: boolean;
  readonly unit?: string;
  /** What leaving it empty (null) means. Without this it cannot be left empty. */
  readonly unset?: string;
  /** `wall`: it sets the wall 2c of the level that the node gives. `value`: the node only gives this number. */
  readonly role?: 'wall' | 'value';
}

export interface ChoiceParam<T extends string = string> extends Described<T> {
  readonly kind: 'choice';
  /** Each value, with its label. */
  readonly options: Readonly<Record<T, string>>;
}

export interface FlagParam extends Described<boolean> {
  readonly kind: 'flag';
}

export interface TextParam extends Described<string> {
  readonly kind: 'text';
  /** Throws when the text is not acceptable. */
  readonly check?: (text: string) => unknown;
}

export interface FilesParam extends Described<readonly FileRef[]> {
  readonly kind: 'files';
}

export type Param = NumberParam | ChoiceParam | FlagParam | TextParam | FilesParam;

type NumberOptions = Omit<NumberParam<number>, 'kind' | 'unset'>;

/** Declares a node's parameters. */
export const param = {
  number: (options: NumberOptions): NumberParam<number> => ({ kind: 'number', ...options }),
  integer: (options: NumberOptions): NumberParam<number> => ({ kind: 'number', integer: true, ...options }),
  optionalNumber: (options: Omit<NumberOptions, 'default'> & { unset: string }): NumberParam => ({
    kind: 'number',
    default: null,
    ...options,
  }),
  choice: <T extends string>(options: Described<NoInfer<T>> & { options: Record<T, string> }): ChoiceParam<T> => ({
    kind: 'choice',
    ...options,
  }),
  flag: (options: Omit<FlagParam, 'kind'>): FlagParam => ({ kind: 'flag', ...options }),
  text: (options: Omit<TextParam, 'kind'>): TextParam => ({ kind: 'text', ...options }),
  files: (options: Omit<FilesParam, 'kind' | 'default'>): FilesParam => ({ kind: 'files', default: [], ...options }),
};

/** What a parameter accepts, to follow "must be". */
export function acceptedBy(declared: Param): string {
  switch (declared.kind) {
    case 'number': {
      const range = `${declared.integer ? 'a whole number' : 'a number'} from ${declared.min} to ${declared.max}`;
      return declared.unset === undefined ? range : `${range}, or empty`;
    }
    case 'choice':
      return `one of ${Object.keys(declared.options).join(', ')}`;
    case 'flag':
      return 'true or false';
    case 'text':
      return 'text';
    case 'files':
      return 'a list of files, each with its name, SHA-256 hash and size';
  }
}

function accepts(declared: Param, value: unknown): boolean {
  switch (declared.kind) {
    case 'number':
      if (typeof value !== 'number') return value === null && declared.unset !== undefined;
      return value >= declared.min && value <= declared.max && (!declared.integer || Number.isInteger(value));
    case 'choice':
      return typeof value === 'string' && Object.hasOwn(declared.options, value);
    case 'flag':
      return typeof value === 'boolean';
    case 'text':
      return typeof value === 'string';
    case 'files':
      return z.array(fileRefSchema).safeParse(value).success;
  }
}

/** Why a parameter cannot take a value, or null when it can. */
export function paramProblem(name: string, declared: Param, value: unknown): string | null {
  if (!accepts(declared, value)) {
    const found = typeof value === 'number' ? value : JSON.stringify(value)?.slice(0, 60);
    return `${declared.label} (${name}) must be ${acceptedBy(declared)}, not ${found}.`;
  }
  try {
    if (declared.kind === 'text' && typeof value === 'string') declared.check?.(value);
    return null;
  } catch (error) {
    return `${declared.label} (${name}): ${messageOf(error)}`;
  }
}

/** Reads typed text as a parameter's value. Text that is no such value stays text, for `paramProblem` to name. */
export function paramFromText(declared: Param, text: string): ParamValue {
  const word = text.trim();
  if (declared.kind === 'flag' && /^(true|false)$/.test(word)) return word === 'true';
  if (declared.kind !== 'number') return text;
  if (word === '' || word === 'null') return null;
  return Number.isFinite(Number(word)) ? Number(word) : text;
}

/** A parameter's value in words. */
export function valueLabel(declared: Param, value: ParamValue): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (value === null) return (declared.kind === 'number' && declared.unset) || 'empty';
  if (typeof value === 'object') return `${value[0]?.name ?? 'none'}${value.length > 1 ? ` +${value.length - 1}` : ''}`;
  return declared.kind === 'choice' && Object.hasOwn(declared.options, value) ? declared.options[value] : String(value);
}
