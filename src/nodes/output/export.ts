import { checkPlainName } from '../../formats/file-name.ts';
import {
  extensionsWith,
  FORMATS_TEXT,
  kindsFor,
  type Prepared,
  prepareFile,
  type Writable,
  WRITABLE_KINDS,
} from '../../formats/write.ts';
import { chunksOf } from '../../formats/writers/content.ts';
import { type Checked, checkPrint } from '../../kernels/printing/check.ts';
import { plainSetup, type Setup } from '../../kernels/printing/stack.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Slices } from '../../kernels/values.ts';
import { defineNode, type ParamValuesOf, port, type RunContext } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { CHECK_FACTS, checkedIn, checkParams, hasRemedy, reportPrint, wishesOf } from './print-check.ts';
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
    help: `A file name without a folder. Its extension picks the format. ${FORMATS_TEXT} A .zip holds PNG layers.`,
  }),
  keepCoordinates: param.flag({
    label: 'Keep coordinates',
    default: false,
    advanced: true,
    when: endsIn(...extensionsWith('placed')),
    help: 'Leaves the part where it is, to line up with other files. Otherwise its corner is moved to the origin, where it stands on the platform and float32 is precise.',
  }),
  binary: param.flag({
    label: 'Binary',
    default: false,
    when: endsIn('.cli'),
    help: 'Writes the binary form of CLI, which is about half as long as the ASCII form.',
  }),
  ...printerParams,
  ...checkParams,
};

type ExportParams = ParamValuesOf<typeof exportParams>;

/** With no setup, a print is set up as far as it can be without a look at its images. */
function prepare(
  data: Writable,
  params: ExportParams,
  { warn, progress }: Pick<RunContext, 'warn' | 'progress'>,
  setup?: Setup,
): Prepared {
  const printer = printerFor(params.file, params);
  const setupFor = (slices: Slices): Setup => {
    const { screen, ups, plate } = wishesOf(slices, printer, params);
    return setup ?? { ...plainSetup(screen, ups[0]), plate };
  };
  return prepareFile(data, { ...params, printer, setupFor, warn, progress: () => progress(0) });
}

function check(data: Writable, params: ExportParams, progress: Progress): Checked | undefined {
  if (data.kind !== 'slices' || !isResin(params)) return undefined;
  return checkPrint(data, wishesOf(data, printerFor(params.file, params), params), progress);
}

export const exportFile = defineNode({
  type: 'export',
  version: 2,
  title: 'Export',
  category: 'Output',
  help: 'Writes a value to a file, in the format that the extension names. Running it checks the settings, gives the size and puts the images for a resin printer through Print Check; the file is written when you download it, or by the command line.',
  keywords: 'stl 3mf sl1 save download print check islands',
  inputs: {
    data: port(WRITABLE_KINDS, 'What to write.'),
  },
  outputs: {},
  params: exportParams,
  facts: {
    bytes: { label: 'File size', unit: 'bytes' },
    shift: { label: 'Moved by', unit: 'mm' },
    printer: { label: 'Printer' },
    ...CHECK_FACTS,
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
    const checked = params.check || hasRemedy(params) ? check(data, params, context.progress) : undefined;
    if (checked) {
      context.keep(checked);
      reportPrint(params.file, checked.print, params, context);
    }
    return {};
  },
  file: {
    name: ({ file }) => file,
    *chunks({ data }, params, context) {
      const checked = checkedIn(context) ?? (hasRemedy(params) ? check(data, params, context.progress) : undefined);
      yield* chunksOf(prepare(data, params, context, checked?.setup), context.progress);
      context.keep(checked);
      context.report({ printBetti: checked?.print.betti });
    },
  },
});
