import { InputError } from '../../kernels/support/errors.ts';
import { type Graph, type GraphNode, varying } from '../graph/graph.ts';
import { flatten } from '../graph/groups/flatten.ts';
import { inside } from '../graph/groups/inside.ts';
import { typesOf } from '../graph/groups/types.ts';
import { hashBytes } from '../hash.ts';
import type { NodeType, Registry } from '../node.ts';
import { type FileRef, paramProblem, type ParamValue, type ParamValues } from '../params.ts';

/** Gives a fresh copy of the bytes with a file's hash, or undefined when it has none. */
export type FileSource = (file: FileRef) => Promise<Uint8Array<ArrayBuffer> | undefined>;

export class MissingFileError extends InputError {
  readonly file: FileRef;

  constructor(file: FileRef, remedy = 'Supply that very file; no other data stands in for it.') {
    super(
      `The graph needs the file "${file.name}" (${file.size} bytes, SHA-256 ${file.hash.slice(0, 12)}…). ${remedy}`,
    );
    this.file = file;
  }
}

export async function fileRefOf(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<FileRef> {
  return { name, hash: await hashBytes(bytes), size: bytes.length };
}

/** The files that a node's parameters name. */
export function filesIn(type: Pick<NodeType, 'params'>, params: ParamValues): FileRef[] {
  return Object.entries(type.params).flatMap(([name, declared]) =>
    declared.kind === 'files' && !paramProblem(name, declared, params[name]) ? (params[name] as FileRef[]) : [],
  );
}

/** The files that a graph's nodes name, in their values and their lists. The same contents may go by several names. */
export function namedFiles(graph: Graph, registry: Registry): FileRef[] {
  return flatten(graph).nodes.flatMap(function named(node): FileRef[] {
    const [type, body] = [registry.get(node.type), inside({ ...graph, nodes: [node] }, node.id)];
    if (!type) return body?.nodes.flatMap(named) ?? [];
    const listed = Object.entries(node.vary ?? {}).flatMap(([name, values]) =>
      values.map((value) => ({ [name]: value })),
    );
    return [node.params, ...listed].flatMap((params) => filesIn(type, params));
  });
}

/** Each file that a graph names, once. */
export function filesOf(graph: Graph, registry: Registry): FileRef[] {
  return [...new Map(namedFiles(graph, registry).map((file) => [file.hash, file])).values()];
}

/** The graph with each entry for a file changed. */
export function mapFiles(graph: Graph, registry: Registry, change: (file: FileRef) => FileRef): Graph {
  const mapped = (node: GraphNode): GraphNode => {
    const type = typesOf(graph, registry).get(node.type);
    const at = (name: string, value: ParamValue) =>
      type && filesIn(type, { [name]: value }).length > 0 ? (value as FileRef[]).map(change) : value;
    const params = Object.entries(node.params).map(([name, value]) => [name, at(name, value)] as const);
    const vary = Object.entries(node.vary ?? {}).map(
      ([name, values]) => [name, values.map((value) => at(name, value))] as const,
    );
    return varying({ ...node, params: Object.fromEntries(params) }, Object.fromEntries(vary));
  };
  const groups = graph.groups?.map((group) => ({ ...group, nodes: group.nodes.map(mapped) }));
  return { ...graph, nodes: graph.nodes.map(mapped), groups };
}
