// A look as the numbers that a graph file keeps, so that a figure reopens as it was saved.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { filterEntries, type Opening } from '../../../runtime/graph/graph.ts';
import { sameValue } from '../../../runtime/params.ts';
import type { Camera } from '../drawing/camera.ts';
import type { Cut } from '../drawing/frame.ts';
import { FIRST_LOOK, type Look } from './look.ts';

type Numbers = NonNullable<Opening['look']>;

function allNumbersOf(look: Look): Numbers {
  const camera = ({ yaw, pitch, zoom, target }: Camera) => [yaw, pitch, zoom, ...target];
  const cut = ({ at, side }: Cut) => [...at, ...side];
  return {
    camera: camera(look.camera),
    planeCamera: camera(look.planeCamera),
    layerCamera: camera(look.layerCamera),
    cutaway: cut(look.cutaway),
    plane: cut(look.plane),
    height: [look.height],
    preview: look.preview === undefined ? [] : [look.preview],
    mark: look.mark?.place ?? [],
  };
}

const FIRST = allNumbersOf(FIRST_LOOK);

/** Only what differs from the first look. */
export function numbersOf(look: Look): Numbers {
  return filterEntries(allNumbersOf(look), (name, numbers) => !sameValue(numbers, FIRST[name]));
}

export function lookFrom(given: Numbers = {}): Look {
  const numbers = (name: string) => (given[name]?.length === FIRST[name].length ? given : FIRST)[name];
  const triple = (all: readonly number[], from: number) => vec3((axis) => all[from + axis]);
  const camera = (name: string): Camera => {
    const [yaw, pitch, zoom] = numbers(name);
    return { yaw, pitch, zoom: zoom > 0 ? zoom : 1, target: triple(numbers(name), 3) };
  };
  const cut = (name: string): Cut => ({ at: triple(numbers(name), 0), side: triple(numbers(name), 3) });
  return {
    camera: camera('camera'),
    cutaway: cut('cutaway'),
    plane: cut('plane'),
    planeCamera: camera('planeCamera'),
    layerCamera: camera('layerCamera'),
    height: numbers('height')[0],
    preview: given.preview?.at(0),
    mark: given.mark?.length === 3 ? { place: triple(given.mark, 0) } : undefined,
  };
}
