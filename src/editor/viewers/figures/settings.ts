// How figures are saved.

import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { InputError } from '../../../kernels/support/errors.ts';
import { figure } from '../../../kernels/support/text.ts';
import { filterEntries } from '../../../runtime/graph/graph.ts';
import { defaultParams, own, type ParamValuesOf } from '../../../runtime/node.ts';
import { param, type Param, paramProblem, type ParamValue, type ParamValues } from '../../../runtime/params.ts';
import { storedValue } from '../../keeping/web-storage.ts';
import { TYPE_UNITS } from '../drawing/palette.ts';
import type { Size } from '../drawing/pen.ts';

const length = (label: string, unset: string) =>
  param.optionalNumber({ label, unset, unit: 'mm', min: 20, max: 1000, help: 'On the page of the paper.' });

export const FIGURE_PARAMS = {
  width: length('Width', 'as on screen'),
  height: length('Height', 'in proportion'),
  type: param.number({
    label: 'Type size',
    default: 8,
    unit: 'pt',
    min: 4,
    max: 36,
    help: 'Of labels and numbers, at that width. Lines grow with it.',
  }),
  dpi: param.optionalNumber({
    label: 'Resolution',
    unset: '2,000 pixels or more',
    unit: 'dpi',
    min: 72,
    max: 2400,
    help: 'Of a PNG.',
  }),
  background: param.choice({
    label: 'Background',
    default: 'theme',
    options: { theme: 'As the theme', white: 'White', clear: 'Clear' },
    help: 'White and clear take the colours of the light theme.',
  }),
  carriesGraph: param.flag({
    label: 'Carry the graph',
    default: true,
    help: 'The figure then opens the graph when it is dropped on the editor.',
  }),
};

type FigureSettings = ParamValuesOf<typeof FIGURE_PARAMS>;

const stored = storedValue('localStorage', 'figures', z.record(z.string(), z.custom<ParamValue>()));
const chosen = signal<ParamValues>(stored.read() ?? {});

export function figureSettings(): FigureSettings {
  const isSound = (name: string, value: ParamValue) => {
    const declared = own<Param>(FIGURE_PARAMS, name);
    return declared !== undefined && !paramProblem(name, declared, value);
  };
  return { ...defaultParams({ params: FIGURE_PARAMS }), ...filterEntries(chosen.value, isSound) } as FigureSettings;
}

export function chooseForFigures(change: ParamValues): void {
  chosen.value = { ...chosen.value, ...change };
  stored.write(chosen.value);
}

/** The size at which a figure is drawn, in the units in which its type is 11 high, and how it is then saved. */
export interface Sheet extends Size {
  readonly unitsPerInch: number;
  /** A PNG's pixels to each unit. */
  readonly density?: number;
  readonly isClear: boolean;
}

/** Without a set resolution, a PNG has about this many pixels along its longer side. */
const USUAL_PIXELS = 2000;
const MOST_PIXELS = 8192;
/** A side that follows from the other is at least this share of it, however flat the pane. */
const LEAST_SIDE = 0.6;

export function sheetFor({ width, height, type, dpi, background }: FigureSettings, pane: Size): Sheet {
  const unitsPerInch = (72 * TYPE_UNITS) / type;
  const [across, down] = [width, height].map((mm) => mm && (mm / 25.4) * unitsPerInch);
  const tallness = Math.max(LEAST_SIDE, Math.min(1 / LEAST_SIDE, pane.height / pane.width));
  return {
    width: across ?? (down ? down / tallness : pane.width),
    height: down ?? (across ? across * tallness : pane.height),
    unitsPerInch,
    density: dpi ? dpi / unitsPerInch : undefined,
    isClear: background === 'clear',
  };
}

export function savedDensity({ width, height, density }: Sheet): number {
  const longer = Math.max(width, height);
  if (longer * (density ?? 1) <= MOST_PIXELS) return density ?? Math.max(1, USUAL_PIXELS / longer);
  throw new InputError(
    `That would be more than ${figure(MOST_PIXELS)} pixels across. Lower the size or the resolution under Figures.`,
  );
}
