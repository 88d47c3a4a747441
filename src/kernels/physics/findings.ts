// What someone about to rely on a property should know.

import { counted, figure, percent } from '../support/text.ts';
import type { Study } from './study.ts';
import type { Geometry } from './voxels/geometry.ts';
import { countSpanning } from './voxels/spans.ts';
import { axesText, Phase } from './voxels/voxels.ts';

/** With fewer voxels than this across a wall or a pore, errors pass about 5%. */
const LEAST_WIDTH = { solid: 3, pore: 4, barrier: 1.5 };
const LARGE_ERROR = 0.1;
/** Of the loaded solid. */
const MANY_HINGED = 0.01;
/** Across a finite sample. */
const FEW_PORES = 10;
const FINER = 'Raise Voxels (size), or take a finer scan.';

/** Rounded down, so that a width that is just too small does not read as enough. */
const tenths = (width: number): number => Math.floor(10 * width) / 10;

export function seamWarning({ seams }: Geometry): string[] {
  if (seams.length === 0) return [];
  return [
    `The sample was taken for a periodic cell, but it does not repeat along ${axesText(seams.map(({ axis }) => axis))}: ${percent(Math.max(...seams.map(({ share }) => share)))} of a face does not meet its like on the opposite one. The result is that of a material with such seams. Take it as a finite sample, or crop it to whole periods.`,
  ];
}

export function convergenceWarning({ test, convergence: { errors, hasConverged } }: Study): string[] {
  if (hasConverged) return [];
  const bound = test.property === 'permeability' ? '' : ', and is too high if anything';
  return [
    `The solve for ${test.property} did not converge: after ${counted(errors.length, 'iteration')} its error is put at ${figure(100 * (errors.at(-1) ?? 1), 2)}%. The result is not to be relied on${bound}. Parts that hang by single voxels are the usual cause. ${FINER}`,
  ];
}

/** What is too few voxels across, if anything is. */
export function thinnessOf({ geometry: { widths }, phase, along }: Study): string | null {
  const [pore, solid] = widths;
  if (!along.some((value) => value > 0 && value < Infinity)) return null;
  if (solid < (phase === Phase.solid ? LEAST_WIDTH.solid : LEAST_WIDTH.barrier))
    return `The wall is only ${tenths(solid)} voxels thick on average`;
  return phase === Phase.pore && pore < LEAST_WIDTH.pore
    ? `The pores are only ${tenths(pore)} voxels wide on average`
    : null;
}

function resolutionWarning(study: Study): string[] {
  const [thinness, { error, test }] = [thinnessOf(study), study];
  const change = `changes by ${percent(error ?? 0)} on a grid half as fine, and its error may be as large`;
  if (thinness)
    return [`${thinness}, too few to trust the ${test.property}.${error === null ? '' : ` It ${change}.`} ${FINER}`];
  return (error ?? 0) > LARGE_ERROR ? [`The ${test.property} ${change}. ${FINER}`] : [];
}

function zeroWarnings({ test, spans, along, phase, voxels, geometry, matrix }: Study): string[] {
  const { property, axes } = test;
  const carrier = phase === Phase.solid ? 'solid' : 'pore space';
  if (geometry.counts[phase] === 0)
    return [`The sample has no ${carrier}, so its ${property} is 0. Check what is taken for solid.`];
  if (along.includes(Infinity))
    return ['The cell has no solid, so nothing holds a flow back and its permeability is infinite.'];
  if (property === 'permeability' && geometry.counts[Phase.solid] === 0)
    return ['The sample has no solid, so its permeability is that of the empty sleeve.'];
  const cut = axes.filter((axis) => countSpanning(spans, 1 << axis) === 0);
  const limp = axes.filter((axis) => along[axis] === 0 && !cut.includes(axis));
  const way = voxels.isPeriodic ? 'from cell to cell' : 'from face to face';
  const advice =
    voxels.isPeriodic || phase !== Phase.solid ? '' : ' If a scan has air round the part, crop it with Prepare Scan.';
  const reason =
    property !== 'stiffness'
      ? `The way through is so long and narrow that the ${property} is below what can be resolved`
      : limp.every((axis) => matrix[axis][axis] === 0)
        ? 'The solid gives way at hinges, or is softer than can be resolved'
        : 'The solid can slide or fold under a stress on one axis alone';
  return [
    cut.length > 0 && `No ${carrier} runs ${way} along ${axesText(cut)}, so the ${property} is 0 there.${advice}`,
    limp.length > 0 && `${reason}, so the figure along ${axesText(limp)} is given as 0.`,
  ].filter((warning) => warning !== false);
}

export function hingeWarning({ hinged, test }: Study): string[] {
  const axes = test.axes.filter((axis) => hinged[axis] > MANY_HINGED);
  if (axes.length === 0) return [];
  return [
    `Along ${axesText(axes)}, ${percent(Math.max(...axes.map((axis) => hinged[axis])))} of the loaded solid is joined only by the edges or corners of voxels. Such joints carry load here, but may not in a real part. ${FINER}`,
  ];
}

export function taperWarning({ geometry, test, voxels }: Study): string[] {
  const axes = test.axes.filter((axis) => geometry.tapers.includes(axis));
  if (axes.length === 0 || voxels.isPeriodic) return [];
  return [
    `The part narrows toward its ends along ${axesText(axes)}, where it is loaded. The figure there belongs to this shape, and is below that of its material.`,
  ];
}

export function sleeveWarning({ test, voxels, geometry, along }: Study): string[] {
  if (test.property !== 'permeability' || voxels.isPeriodic) return [];
  const sides = test.axes
    .filter((axis) => along[axis] > 0)
    .flatMap((axis) => voxels.shape.filter((_, other) => other !== axis));
  const pores = Math.min(...sides) / geometry.widths[Phase.pore];
  if (!(pores > 0 && pores < FEW_PORES)) return [];
  return [
    `The sample is only ${figure(pores, 2)} pores across, so its closed sides hold back much of the flow. The material's own permeability is higher: take a wider sample, or a periodic cell.`,
  ];
}

export function warningsOf(study: Study): string[] {
  return [
    ...convergenceWarning(study),
    ...seamWarning(study.geometry),
    ...zeroWarnings(study),
    ...resolutionWarning(study),
    ...hingeWarning(study),
    ...taperWarning(study),
    ...sleeveWarning(study),
  ];
}
