// A wall that was chosen for a modulus holds for one material, so its level carries that along.

import { type MaterialChoice, materialOf, MATERIALS } from '../../kernels/physics/materials.ts';
import type { Scalar } from '../../kernels/values.ts';
import { sameValue } from '../../runtime/params.ts';
import type { Context } from '../solid-ports.ts';

type Level = Scalar & { readonly chosenFor?: MaterialChoice };

export function chosenFor(level: Scalar, { material, young, poisson }: MaterialChoice): Level {
  return { ...level, chosenFor: { material, young, poisson } };
}

function nameOf(choice: MaterialChoice): string {
  const [{ young, poisson }, isNamed] = [materialOf(choice), choice.young === null && choice.poisson === null];
  return isNamed ? MATERIALS[choice.material].name : `E = ${young} GPa, ν = ${poisson}`;
}

/** For a node of this type and title, whose own material may be another. */
export function checkMaterial(
  c: Level | undefined,
  own: MaterialChoice,
  type: string,
  title: string,
  { warn }: Context,
): void {
  if (!c?.chosenFor || sameValue(materialOf(c.chosenFor), materialOf(own))) return;
  const name = nameOf(c.chosenFor);
  warn(`The wall was chosen for ${name}, but ${title} takes ${nameOf(own)}. Give both the same Material (material).`, {
    label: `Use ${name}`,
    set: { [type]: { ...c.chosenFor } },
  });
}
