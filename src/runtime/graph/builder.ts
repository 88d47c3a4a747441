import { InputError } from '../../kernels/support/errors.ts';
import type { Kind } from '../../kernels/values.ts';
import { defaultParams, type NodeType, type Params, type Ports } from '../node.ts';
import { EMPTY_GRAPH, freshId, type Graph, type GraphNode, type Link, nodeOf, type Socket } from './graph.ts';

/** An output of a node that has been added. */
export interface Output<K extends Kind = Kind> {
  readonly socket: Socket;
  readonly kinds: readonly K[];
}

type Typed<I, O, P> = { readonly inputs: I; readonly outputs: O; readonly params: P };
type Fitting<Given, Taken> = Given extends Output<infer K> ? ([K & Taken] extends [never] ? never : Given) : never;

/** The names that a declaration was written with, without the index signature it has as a `NodeType`. */
type Declared<T> = { [Name in keyof T as string extends Name ? never : Name]: T[Name] };

const [COLUMN, ROW] = [230, 320];
/** A longer row would be too small to read in the editor. */
const COLUMNS = 5;

/** Builds a graph in code. A link between ports with no kind in common does not compile. */
export class GraphBuilder {
  readonly #nodes: GraphNode[] = [];
  readonly #links: Link[] = [];

  /** Adds a node after the last of those that feed it, and returns its outputs. The id defaults to the type. */
  add<I extends Ports, O extends Ports, P extends Params, Given extends Record<string, Output> = Record<never, Output>>(
    type: Typed<I, O, P> & Pick<NodeType, 'type'>,
    options: {
      readonly id?: string;
      readonly title?: string;
      readonly params?: { readonly [Name in keyof Declared<P>]?: P[Name & keyof P]['default'] };
      readonly inputs?: Given & {
        [Name in keyof Given]: Name extends keyof Declared<I>
          ? Fitting<Given[Name], I[Name & keyof I]['kinds'][number]>
          : Name extends 'solid'
            ? Output
            : never;
      };
    } = {},
  ): { readonly [Name in keyof Declared<O>]: Output<O[Name & keyof O]['kinds'][number]> } {
    const id = options.id ?? freshId(type.type, this.#nodes);
    if (!/^[\w-]{1,64}$/.test(id) || this.#nodes.some((node) => node.id === id)) {
      throw new InputError(`"${id}" cannot be a node's id. Choose an unused one of letters, digits, "_" and "-".`);
    }
    // A program may hand on all the outputs of a node, and was written before `solid` was among them.
    const { solid, ...others }: Record<string, Output> = options.inputs ?? {};
    const isSpare =
      Object.values(others).some(({ socket }) => nodeOf(socket) === nodeOf(solid?.socket ?? '')) || !type.inputs.solid;
    const links = Object.entries<Output>(
      isSpare && Object.keys(others).length > 0 ? others : (options.inputs ?? {}),
    ).map(([name, { socket }]) => ({
      from: socket,
      to: `${id}.${name}`,
    }));
    const last = this.#nodes.findLast((node) => links.some(({ from }) => nodeOf(from) === node.id))?.position;
    const x = last ? (last[0] + COLUMN) % (COLUMNS * COLUMN) : 0;
    let y = last?.[1] ?? 0;
    if (last && x === 0) y += ROW;
    while (this.#nodes.some(({ position }) => position[0] === x && position[1] === y)) y += ROW;
    const given = Object.entries(options.params ?? {}).filter(([, value]) => value !== undefined);
    const params = { ...defaultParams(type), ...Object.fromEntries(given) } as GraphNode['params'];
    this.#nodes.push({ id, type: type.type, ...(options.title && { title: options.title }), params, position: [x, y] });
    this.#links.push(...links);
    const outputs = Object.entries(type.outputs).map(([name, { kinds }]) => [name, { socket: `${id}.${name}`, kinds }]);
    return Object.fromEntries(outputs) as never;
  }

  build(title = ''): Graph {
    return { ...EMPTY_GRAPH, title, nodes: [...this.#nodes], links: [...this.#links] };
  }
}
