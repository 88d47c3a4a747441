// The commands and their flags. A command's code is loaded only when it runs.

import { Command, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { onDemand } from '../kernels/support/on-demand.ts';
import { DEFAULT_PORT } from './commands/edit/port.ts';
import type * as Hosted from './commands/hosted.ts';
import type { Shard } from './commands/sweeps/sweep-plan.ts';
import type { Host } from './running/host.ts';
import type { CommonOptions } from './running/options.ts';
import type { Workers } from './running/workers.ts';

function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number, such as 0.6.');
  return Number(text);
}

const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };

function shard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('It must be I/N, with I from 1 to N.');
  return { index, count };
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const setOption = () =>
  new Option('--set <node.param=value>', 'change a parameter; may be repeated').argParser(repeated);

/** The flags by which `thicken` and `fill` take their input's size and write their part. */
function withPartOptions(command: Command): Command {
  return command
    .option('--layer <h>', "layer height (default: the samples' spacing)", number)
    .option('--tolerance <mm>', 'simplify a mesh that is written, to within this distance', number)
    .option('--unit <unit>', "the input's unit: mm, um, cm, m or in (default: mm)")
    .addOption(new Option('--size <mm>', "scale the input's longest side to this").argParser(number).conflicts('unit'))
    .addOption(setOption())
    .option('--out <file>', 'write a file in the format of its extension; may be repeated', repeated)
    .option('--save-graph <file>', 'save the graph as .json, or with its data as .porosheet');
}

export function programOn(startWorkers: (threads?: number) => Workers): Command {
  /** The action of a command that runs a graph. `fixed` overrides the common flags. */
  const hosted =
    <Argument, Options extends CommonOptions>(
      pick: (commands: typeof Hosted) => (host: Host, argument: Argument, options: Options) => Promise<void>,
      fixed?: Partial<CommonOptions>,
    ) =>
    async (argument: Argument, given: Options): Promise<void> => {
      const options = { ...given, ...fixed };
      const workers = startWorkers(options.threads);
      const commands = await import('./commands/hosted.ts').catch((error: unknown) => {
        workers.close();
        throw error;
      });
      await commands.withHost(options, workers, (host) => pick(commands)(host, argument, options));
    };

  const program = new Command('porosheet')
    .description('Printable walls around porous surfaces. Lengths are in mm.')
    .version(manifest.version)
    .option('--json', 'print the results as JSON')
    .option('--cache-dir <dir>', 'where results are kept (default: ~/.cache/porosheet)')
    .option('--no-cache', 'neither read nor write the cache folder')
    .option('--threads <n>', 'worker threads (default: one a core, up to 16)', wholeNumber(1, 1024))
    .configureHelp({ showGlobalOptions: true })
    .hook('preAction', (_, command) => {
      for (const [name, value] of Object.entries(program.opts())) command.setOptionValue(name, value);
    });

  program
    .command('edit')
    .description('serve the visual editor on this machine')
    .argument('[graph]', 'a graph file, bundle or link to open')
    .option('--port <n>', `the port; 0 takes any free one (default: ${DEFAULT_PORT})`, wholeNumber(0, 65535))
    .action(onDemand(async () => (await import('./commands/edit/edit.ts')).edit));

  withPartOptions(
    program
      .command('thicken')
      .description('find the safe wall for a surface, and slice it')
      .argument('<input...>', 'points, a mesh, struts, a spline, or a scan: a file, a folder, a pattern or its slices')
      .addOption(
        new Option('--volume <v0>', "aim at this share of the sheet's box, from 0 to 1")
          .argParser(number)
          .conflicts('thickness'),
      )
      .option('--thickness <t>', 'take this wall (2c), checked against the range', number)
      .option('--hold-topology', 'meet the target even outside the safe range, by repairing the wall where it must be')
      .option('--solid', 'thicken or thin the solid within a closed surface; a thickness is then added to its walls')
      .option('--grid <n>', 'size of the distance grid (default: 100, or finer if the verdict needs it)', number)
      .option('--control <n>', 'size of the control grid (default: 128, likewise)', number)
      .option('--samples <n>', 'size of the grid that the range is read from (default: 200, likewise)', number)
      .option('--stated-voxel', 'take the voxel size that the scan states'),
  ).action(hosted(({ thicken }) => thicken));

  withPartOptions(
    program
      .command('fill')
      .description('fill a shape with a lattice, to its exact outline and a porosity')
      .argument('<shape>', 'a closed mesh, box:X,Y,Z, cylinder:DIAMETER,HEIGHT or sphere:DIAMETER')
      .option(
        '--lattice <type>',
        'G, P, D or another minimal surface; cubic, BCC, octet or Kelvin; spinodal or Voronoi (default: G)',
      )
      .option('--network', 'take all of one side of a surface, and not a sheet on it')
      .option('--cell <mm>', 'the cell size, or X,Y,Z (default: 2)')
      .addOption(
        new Option('--porosity <p>', "the void share of the shape's volume, from 0 to 1 (default: 0.7)")
          .argParser(number)
          .conflicts('thickness'),
      )
      .option('--thickness <t>', 'or a given wall or strut diameter', number)
      .option('--skin <mm>', 'a solid layer just inside the shape', number)
      .option('--open-ends', 'leave the skin off the top and the bottom'),
  ).action(hosted(({ fill }) => fill));

  program
    .command('properties')
    .description("solve for a scan's or a cell's stiffness, conductivity, diffusivity and permeability")
    .argument('<volume...>', "a file, or a scan's folder, pattern or slices")
    .option('--of <list>', 'some of stiffness,conductivity,diffusivity,permeability, or none (default: all)')
    .option('--periodic', 'the volume is a cell that repeats (default: a finite sample)')
    .option('--phase <n>', 'the label of the solid (default: all but 0)', number)
    .option('--threshold <value>', 'or the least grey value of the solid', number)
    .addOption(new Option('--axis <axis>', 'solve along one axis only').choices(['x', 'y', 'z']))
    .option('--material <name>', 'titanium, steel, aluminium, peek, pla or resin (default: E = 1, ν = 0.3)')
    .option('--young <GPa>', "the solid's Young's modulus", number)
    .option('--poisson <ratio>', "the solid's Poisson's ratio", number)
    .option('--voxel <size>', 'the size of a voxel (default: 1)', number)
    .option('--unit <unit>', "that size's unit: mm, um, cm, m or in (default: mm)")
    .option('--stated-voxel', 'take the voxel size that the scan states')
    .addOption(setOption())
    .option('--out <file>', 'write the hexahedra as .inp or .vtu; may be repeated', repeated)
    .option('--save-graph <file>', 'save the graph as .json, or with its data as .porosheet')
    .action(hosted(({ properties }) => properties));

  program
    .command('run')
    .description("run a graph, and write its Export nodes' files")
    .argument('<graph>', 'a graph file, bundle or link')
    .addOption(setOption())
    .option('--out-dir <dir>', 'where the files go (default: the working folder)')
    .action(hosted(({ run }) => run));

  program
    .command('sweep')
    .description('run a graph for every combination of some values')
    .argument('<graph>', 'a graph file, bundle or link')
    .option(
      '--vary <node.param=a,b,c>',
      "the values of a parameter, besides the graph's own lists; may be repeated",
      repeated,
    )
    .addOption(setOption())
    .option('--shard <i/n>', 'run only part i of n, from 1', shard)
    .requiredOption('--out <table.csv>', 'the table, with a row for each setting')
    .action(hosted(({ sweep }) => sweep));

  program
    .command('merge')
    .description("join the tables of a sweep's shards, if they hold each setting exactly once")
    .argument('<shard.csv...>', 'the tables that sweep --shard wrote')
    .requiredOption('--out <table.csv>', 'the whole table')
    .action(onDemand(async () => (await import('./commands/sweeps/merge.ts')).merge));

  program
    .command('persistence')
    .description("write the persistence pairs of a volume's sub-level sets")
    .argument('<field...>', "a file, or a scan's folder, pattern or slices")
    .addOption(
      new Option('--construction <kind>', 'values on vertices or on voxels')
        .choices(['vertex', 'cell'])
        .default('vertex'),
    )
    .addOption(setOption())
    .requiredOption('--out <pairs.csv>', 'the table of pairs')
    .action(hosted(({ persistence }) => persistence));

  program
    .command('info')
    .description('say what a data file holds, in its own units, as JSON')
    .argument('<file...>', "a file, or a scan's folder, pattern or slices")
    .addOption(setOption())
    .action(hosted(({ info }) => info, { cache: false, threads: 1 }));

  return program;
}
