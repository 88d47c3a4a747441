// A node of your own, which twists a surface about z, in the standard pipeline. Run it with `node own-node.js`.

import { defineNode, Engine, GraphBuilder, nodes, param, port } from 'porosheet';

const twist = defineNode({
  type: 'twist',
  version: 1,
  title: 'Twist',
  category: 'Surface',
  help: 'Turns each point about the z axis, the more the higher it is.',
  inputs: { points: port(['points'], 'The points to twist.') },
  outputs: { points: port(['points'], 'The twisted points.') },
  params: {
    rate: param.number({ label: 'Rate', default: 1, min: -90, max: 90, help: 'Degrees for each mm of height.' }),
  },
  run({ points }, { rate }) {
    const { positions } = points;
    for (let i = 0; i < positions.length; i += 3) {
      const [x, y, angle] = [positions[i], positions[i + 1], (positions[i + 2] * rate * Math.PI) / 180];
      positions[i] = x * Math.cos(angle) - y * Math.sin(angle);
      positions[i + 1] = x * Math.sin(angle) + y * Math.cos(angle);
    }
    return { points };
  },
});

const graph = new GraphBuilder();
const { surface } = graph.add(nodes.tpms, { params: { surface: 'P', cellsX: 2, cellsY: 2, cellsZ: 2 } });
const { points } = graph.add(twist, { inputs: { points: surface }, params: { rate: 0.5 } });
const distances = graph.add(nodes.dudf, { inputs: { surface: points } });
const { spline } = graph.add(nodes.lspia, { inputs: { grid: distances.grid } });
const { grid } = graph.add(nodes.sample, { inputs: { spline }, params: { size: 120 } });
const { diagram } = graph.add(nodes.persistence, { inputs: { grid } });
const { range } = graph.add(nodes.cluster, { inputs: { diagram } });
const { c } = graph.add(nodes.optimize, { inputs: { range }, params: { porosity: 0.75 } });
const { slices } = graph.add(nodes.slice, { inputs: { field: spline, c } });
graph.add(nodes.exportFile, { inputs: { data: slices }, params: { file: 'twisted.slc' } });

const engine = new Engine({ nodes: [twist] });
try {
  await engine.run(graph.build());
  await engine.write('export', 'twisted.slc');
  const [{ pores }, { value }] = [await engine.read(range), await engine.read(c)];
  console.log(`${pores} pores, and a wall of ${(2 * value).toFixed(2)} mm`);
} finally {
  await engine.close();
}
