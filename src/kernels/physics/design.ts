// A field's properties at any level, for choosing c by them.
import type { Progress } from '../progress.ts';
import type { Field } from '../values.ts';
import type { Material } from './materials.ts';
import { samplerOf, type Sampling } from './sample.ts';
import { type Property, type Study, studyOf, type Test } from './study.ts';

export interface Design extends Sampling {
  readonly material: Material;
  readonly axis: number;
}

/** A property along the design's axis, at a level. */
export interface Reading {
  readonly c: number;
  readonly value: number;
  readonly study: Study;
  /** About the sample. */
  readonly warnings: readonly string[];
}

export type Reader = (property: Property, c: number, progress: Progress) => Reading;

function testOf(property: Property, { material, axis }: Design): Test {
  if (property === 'stiffness') return { property, axes: [axis], material, platens: 'sliding' };
  return property === 'permeability' ? { property, axes: [axis] } : { property, axes: [axis], scheme: 'auto' };
}

export function readerOf(field: Field, design: Design, pulse: () => void): Reader {
  const sampleAt = samplerOf(field, design, pulse);
  return (property, c, progress) => {
    const { voxels, warnings } = sampleAt(c);
    const study = studyOf(voxels, testOf(property, design), true, progress);
    return { c, value: study.along[design.axis], study, warnings };
  };
}
