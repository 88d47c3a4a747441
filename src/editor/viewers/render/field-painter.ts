import type { DrawConfig, Regl } from 'regl';
import { stepsOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import { sheetBoxAt } from '../../../kernels/solid/growth.ts';
import type { Box, Field } from '../../../kernels/values.ts';
import { inRadii, radiusOf } from '../drawing/camera.ts';
import { sheetFrame } from '../drawing/frame.ts';
import { type Atlas, atlasOf } from './atlas.ts';
import { PLANE_GLSL, SHEET_GLSL } from './field-shaders.ts';
import { commandOf, commonUniforms, given, type Painter, rampTexture, SCREEN, type Uniforms } from './painter.ts';
import type { Shot } from './shot.ts';

const IN_STRIPS: DrawConfig = { ...SCREEN, scissor: { enable: true, box: given('strip') } };
const SHEET: DrawConfig = { ...IN_STRIPS, frag: SHEET_GLSL };
const PLANE: DrawConfig = { ...IN_STRIPS, frag: PLANE_GLSL };

/** The part of the grid that rays need to search. */
function searchBox(atlas: Atlas, c: number | undefined): Box {
  const { box } = atlas;
  const sheet = c === undefined ? null : sheetBoxAt(atlas, c);
  if (!sheet) return box;
  const steps = stepsOf(atlas);
  return {
    min: vec3((axis) => Math.max(box.min[axis], sheet.min[axis] - steps[axis])),
    max: vec3((axis) => Math.min(box.max[axis], sheet.max[axis] + steps[axis])),
  };
}

function uniformsOf(atlas: Atlas, shot: Shot, bounds: Box): Uniforms {
  const { least, greatest } = atlas.growth;
  const stored = (value: number) => (value - least) / (greatest - least || 1);
  const radius = radiusOf(bounds);
  const steps = stepsOf(atlas);
  const { min, max } = searchBox(atlas, shot.c);
  return {
    ...commonUniforms(shot, bounds),
    origin: inRadii(bounds, atlas.box.min),
    samplesPerRadius: steps.map((step) => (step > 0 ? radius / step : 0)),
    shape: atlas.shape,
    boxMin: inRadii(bounds, min),
    boxMax: inRadii(bounds, max),
    texel: [1 / atlas.width, 1 / atlas.height],
    columns: atlas.columns,
    level: stored(shot.c ?? least),
    slope: stored(least + atlas.slope * radius),
    spacing: Math.min(radius, ...steps.filter((step) => step > 0)) / radius,
    colourRange: [stored(atlas.colours.low), stored(atlas.colours.high)],
  };
}

/** Paints a field's sheet, or its values on a plane. */
export function fieldPainter(regl: Regl, field: Field): Painter {
  const { texels, ...layout } = atlasOf(field);
  const { width, height } = layout;
  const textures = {
    atlas: regl.texture({ width, height, data: texels, min: 'linear', mag: 'linear' }),
    ramp: rampTexture(regl),
  };
  const caveat = layout.reduced ? `Shown at ${layout.shape.join(' × ')} samples` : undefined;
  const boundsFor = (shot: Shot) => (shot.c === undefined ? field.box : sheetFrame(field));
  return {
    describe: (shot) => ({
      bounds: boundsFor(shot),
      boxed: shot.c === undefined,
      colours: shot.c === undefined ? layout.colours : undefined,
      caveat: shot.c !== undefined && shot.c < layout.growth.least ? 'The sheet is empty at this level' : caveat,
    }),
    *paint(pass) {
      const draw = commandOf(regl, pass.shot.c === undefined ? PLANE : SHEET);
      const uniforms = { ...uniformsOf(layout, pass.shot, boundsFor(pass.shot)), ...textures };
      const rows = Math.ceil(pass.height / pass.steps);
      for (let y = 0; y < pass.height; y += rows) {
        yield draw(uniforms, { strip: { x: 0, y, width: pass.width, height: rows } });
      }
    },
    destroy: () => Object.values(textures).forEach((texture) => texture.destroy()),
  };
}
