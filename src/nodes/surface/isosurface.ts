import { isInMillimetres } from '../../kernels/geometry/meaning.ts';
import { meshLevelSet, meshSheet } from '../../kernels/meshing/mesh.ts';
import { openAtMask, sideOf } from '../../kernels/scans/scan-level.ts';
import { phaseMask, type Survey } from '../../kernels/scans/threshold.ts';
import { part } from '../../kernels/support/progress.ts';
import { figure } from '../../kernels/support/text.ts';
import { RemediableError } from '../../runtime/executor/job.ts';
import { defineNode, port } from '../../runtime/node.ts';
import { param } from '../../runtime/params.ts';
import { examineScan, histogramTable } from './scan-view.ts';

const ANY_VALUE = { min: -1e30, max: 1e30 };

function describeValues({ least, greatest, labels }: Survey): string {
  if (labels) return `values are ${labels.map((label) => figure(label, 7)).join(', ')}`;
  return `values run from ${figure(least)} to ${figure(greatest)}`;
}

export const isosurface = defineNode({
  type: 'isosurface',
  version: 1,
  title: 'Isosurface',
  category: 'Surface',
  help: 'The surface on which a grid takes one value, or the boundary of one phase of a labelled scan. It brings a CT scan into the pipeline. The surface is open where it meets the border of the grid, unless it is closed there.',
  converts: true,
  inputs: { grid: port(['grid'], 'A scan, or any other grid.') },
  outputs: {
    mesh: port(['mesh'], 'The surface, facing the higher values or away from the phase.'),
    histogram: port(['table'], 'How many samples have each value, with the level marked.'),
  },
  params: {
    level: param.optionalNumber({
      label: 'Level',
      ...ANY_VALUE,
      unset: 'automatic',
      when: ({ phase }) => phase === null,
      help: "The value on the surface. Left empty, it is the one that best parts dark from bright (Otsu's threshold). A masked border, such as the zeros outside a reconstruction circle, then does not count, and the surface is left open at it.",
    }),
    phase: param.optionalNumber({
      label: 'Phase',
      ...ANY_VALUE,
      unset: 'none',
      help: 'For a labelled scan: the label whose boundary is wanted. It takes the place of the level.',
    }),
    closed: param.flag({
      label: 'Closed',
      default: false,
      help: 'Caps the surface at the border of the grid, round the phase or the values above the level. A signed DUDF then makes that a solid.',
    }),
  },
  facts: { level: { label: 'Level' }, triangles: { label: 'Triangles' } },
  run({ grid }, { level, phase, closed }, context) {
    const scan = examineScan(grid, part(context.progress, 0, 0.3));
    const [{ survey }, isAutomatic] = [scan, phase === null && level === null];
    const choice = { label: 'Choose the surface…', set: {}, ask: { phase: survey.labels ?? [], level: [] } };
    const source =
      phase === null
        ? grid
        : { ...grid, values: phaseMask(grid.values, phase, part(context.progress, 0.3, 0.4)), precise: undefined };
    const chosen = phase === null ? (level ?? scan.level) : 0.5;
    const mask = isAutomatic ? scan.mask : undefined;
    const meshing = part(context.progress, 0.4, 0.9);
    const whole = closed
      ? meshSheet(sideOf(source, chosen, phase === null ? 'above' : 'below', mask), 0, 'vertex', meshing)
      : meshLevelSet(source, chosen, meshing);
    const mesh = mask && !closed ? openAtMask(whole, grid, mask, part(context.progress, 0.9, 1)) : whole;
    if (mesh.triangles.length === 0) {
      throw new RemediableError(
        phase === null
          ? `The grid does not cross the level ${chosen}: its ${describeValues(survey)}. Choose a level between them, or leave it empty.`
          : `No sample is ${phase}: the grid's ${describeValues(survey)}. Choose one of them as the phase, or use a level.`,
        { ...choice, set: { isosurface: { level: null, phase: null } } },
      );
    }
    if (isAutomatic && isInMillimetres(grid)) {
      context.warn(
        `This grid is a distance field and no scan, so the automatic level ${figure(chosen)} is not its wall. For the sheet, link it and its c to Mesh or Solid.`,
      );
    } else if (mask) {
      context.warn(
        `The border of constant ${figure(mask.value)} was taken for a mask, and the level ${figure(chosen)} was chosen from the rest. For the outline of all that the border surrounds, set Level (level).`,
      );
    } else if (isAutomatic && scan.doubt && !survey.labels) {
      const inner = Number(scan.doubt.level.toPrecision(5));
      context.warn(
        `The level ${figure(chosen)} only parts the samples of ${figure(scan.doubt.value)}, which fill the border, from all the rest. If they are a mask, crop and smooth with Prepare Scan, or set Level (level) to about ${inner}.`,
        { label: `Use the level ${inner}`, set: { isosurface: { level: inner } } },
      );
    }
    if (isAutomatic && (survey.labels?.length ?? 0) - (mask ? 1 : 0) > 2) {
      context.warn(
        `The scan looks labelled: its ${describeValues(survey)}. Set Phase to the label whose surface you want.`,
        { label: 'Choose the phase…', set: {}, ask: { phase: survey.labels ?? [] } },
      );
    } else if (isAutomatic) {
      context.ask(
        `The scan's ${describeValues(survey)}. Its surface is taken at ${figure(chosen)}, unless you set a level or a phase.`,
        choice,
      );
    }
    context.report({ level: phase === null ? chosen : null, triangles: mesh.triangles.length / 3 });
    return { mesh, histogram: histogramTable(scan.histogram, phase === null ? chosen : null) };
  },
});
