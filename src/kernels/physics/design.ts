// A field's properties at any level, for choosing c by them.

import type { Progress } from '../support/progress.ts';
import type { Field } from '../values.ts';
import type { Material } from './materials.ts';
import { type Property, type Study, studyOf, type Test } from './study.ts';
import { type Sample, samplerOf, type Sampling } from './voxels/sample.ts';

export interface Design extends Sampling {
  readonly material: Material;
  readonly axis: number;
}

/** A property along the design's axis, at a level. Its error is not yet estimated. */
export interface Reading {
  readonly c: number;
  readonly value: number;
  readonly study: Study;
  readonly sample: Sample;
}

export type Reader = (property: Property, c: number, progress: Progress) => Reading;

function testOf(property: Property, { material, axis }: Design): Test {
  if (property === 'stiffness') return { property, axes: [axis], material, platens: 'sliding' };
  return property === 'permeability' ? { property, axes: [axis] } : { property, axes: [axis], scheme: 'hexahedra' };
}

export function readerOf(field: Field, design: Design, pulse: () => void): Reader {
  const sampleAt = samplerOf(field, design, pulse);
  return (property, c, progress) => {
    const sample = sampleAt(c);
    const study = studyOf(sample.voxels, testOf(property, design), progress);
    return { c, value: study.along[design.axis], study, sample };
  };
}
