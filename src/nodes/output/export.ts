import { checkPlainName } from '../../formats/file-name.ts';
import { kindsFor, type Prepared, prepareFile, type Writable } from '../../formats/write.ts';
import { chunksOf } from '../../formats/writers/content.ts';
import { figure } from '../../kernels/text.ts';
import { defineNode, type ParamValuesOf, port, type RunContext } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { endsIn, isResin, printerFor, printerParams } from './printer-params.ts';

const VERY_LARGE_BYTES = 5e8;

const exportParams = {
  file: param.text({
    label: 'File',
    default: 'sheet.slc',
    check(name) {
      checkPlainName(name);
      kindsFor(name);
    },
    help: 'A file name without a folder. Its extension picks the format. Slices: .slc, .cli, .svg, .zip (PNG layers), .sl1, .sl1s. Mesh: .stl, .3mf, .ply. Points: .ply, .csv. Spline: .spline. Grid: .npy, .vti. Diagram, range or table: .csv.',
  }),
  keepCoordinates: param.flag({
    label: 'Keep coordinates',
    default: false,
    advanced: true,
    when: endsIn('.slc', '.cli', '.svg', '.stl', '.3mf'),
    help: 'Leaves the part where it is, to line up with other files. Otherwise its corner is moved to the origin, where it stands on the platform and float32 is precise.',
  }),
  binary: param.flag({
    label: 'Binary',
    default: false,
    when: endsIn('.cli'),
    help: 'Writes the binary form of CLI, which is about half as long as the ASCII form.',
  }),
  ...printerParams,
};

function prepare(
  data: Writable,
  params: ParamValuesOf<typeof exportParams>,
  { warn }: Pick<RunContext, 'warn'>,
): Prepared {
  return prepareFile(data, { ...params, printer: printerFor(params.file, params), warn });
}

export const exportFile = defineNode({
  type: 'export',
  version: 2,
  title: 'Export',
  category: 'Output',
  help: 'Writes a value to a file, in the format that the extension names. Running it only checks the settings and gives the size; the file is written when you download it, or by the command line.',
  keywords: 'stl 3mf sl1 save download print',
  inputs: {
    data: port(['slices', 'mesh', 'points', 'grid', 'spline', 'diagram', 'range', 'table'], 'What to write.'),
  },
  outputs: {},
  params: exportParams,
  facts: {
    bytes: { label: 'File size', unit: 'bytes' },
    shift: { label: 'Moved by', unit: 'mm' },
    printer: { label: 'Printer' },
    printBetti: { label: 'Pieces, loops, cavities of the images', parts: ['b0', 'b1', 'b2'] },
  },
  run({ data }, params, context) {
    const file = prepare(data, params, context);
    const bytes = file.size();
    if (bytes > VERY_LARGE_BYTES) {
      context.warn(
        `${params.file} will be about ${figure(bytes / 1e9, 2)} GB, more than many programs open. A lower resolution or grid size makes it smaller, and so does Simplify (--tolerance) for a mesh.`,
      );
    }
    context.report({
      bytes,
      shift: file.shift,
      printer: isResin(params) ? printerFor(params.file, params).model : undefined,
    });
    return {};
  },
  file: {
    name: ({ file }) => file,
    *chunks({ data }, params, context) {
      const file = prepare(data, params, context);
      yield* chunksOf(file, context.progress);
      context.report({ printBetti: file.betti?.() });
    },
  },
});
