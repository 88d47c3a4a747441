import { positionOf } from '../geometry/lattice.ts';
import { type Column, type Diagram, type Range, Role, type Table } from '../values.ts';

const ROLE_NAMES = Object.fromEntries(Object.entries(Role).map(([name, role]) => [role, name]));

function placeColumns(diagram: Diagram, event: string, samples: Int32Array): Column[] {
  const axes = ['x', 'y', 'z'].map((axis) => ({
    name: `${event}_${axis}`,
    values: new Float64Array(samples.length).fill(NaN),
  }));
  samples.forEach((sample, pair) => {
    if (sample >= 0) positionOf(diagram, sample).forEach((coordinate, axis) => (axes[axis].values[pair] = coordinate));
  });
  return axes;
}

/** One row a pair: its dimension, when and where it is born and dies, and for a range its role. */
export function diagramTable(value: Diagram | Range): Table {
  const diagram = value.kind === 'range' ? value.diagram : value;
  const columns: Column[] = [
    { name: 'dimension', values: Float64Array.from(diagram.dimension) },
    { name: 'birth', values: diagram.birth },
    { name: 'death', values: diagram.death },
    ...placeColumns(diagram, 'birth', diagram.birthSample),
    ...placeColumns(diagram, 'death', diagram.deathSample),
  ];
  if (value.kind === 'range') {
    columns.push({ name: 'role', values: Array.from(value.roles, (role) => ROLE_NAMES[role]) });
  }
  return { kind: 'table', columns };
}
