// The library's public face. Whatever is exported here keeps working in every later release.
export { readDataFile, writeDataFile } from './cli/library/data-files.ts';
export { Engine } from './cli/library/engine.ts';
export type {
  Diagram,
  Grid,
  Mesh,
  Points,
  Range,
  Scalar,
  Slices,
  Solid,
  Spline,
  Table,
  Value,
} from './kernels/values.ts';
export * as nodes from './nodes/all.ts';
export { GraphBuilder } from './runtime/graph/builder.ts';
export { type Graph, withParams } from './runtime/graph/graph.ts';
export { defineNode, optionalPort, port } from './runtime/node.ts';
export { param } from './runtime/params.ts';
