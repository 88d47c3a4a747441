import { figure } from '../../kernels/support/text.ts';
import { COSTLY_TARGETS, TARGETS } from '../../kernels/thickness/choose.ts';
import type { RunContext } from '../../runtime/node.ts';

/** Says that only the axes of a file's beams are read. Returns their diameter if they have one, and offers it as the wall. */
export function beamDiameter(least: number, greatest: number, warn: RunContext['warn']): number | undefined {
  const isUniform = figure(least) === figure(greatest);
  const thickness = Number(greatest.toPrecision(6));
  const optimize = {
    ...Object.fromEntries([...TARGETS, ...COSTLY_TARGETS].map((target) => [target, null])),
    thickness,
  };
  warn(
    `The beams are ${isUniform ? '' : `${figure(least)} to `}${figure(greatest)} mm thick in the file. Only their axes were read: the chosen wall becomes their diameter.`,
    isUniform ? { label: `Make them ${figure(greatest)} mm`, set: { optimize } } : undefined,
  );
  return isUniform ? thickness : undefined;
}
