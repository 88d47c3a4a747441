import { computed } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { sidesOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import type { Checked } from '../../../kernels/printing/check.ts';
import { Stack } from '../../../kernels/printing/stack.ts';
import type { Fault } from '../../../kernels/printing/survey.ts';
import { cutHeight, layerContours, loopsOf } from '../../../kernels/slicing/contours.ts';
import type { Up } from '../../../kernels/slicing/orientation.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Box, Slices, Vec3 } from '../../../kernels/values.ts';
import { only, tracked } from '../../reactive/tracked.ts';
import { type Camera, inRadii, panned, pixelsPerRadius, project, radiusOf, zoomed } from '../drawing/camera.ts';
import { fractionsIn, placeIn, sheetFrame } from '../drawing/frame.ts';
import type { Palette } from '../drawing/palette.ts';
import { drawMark, drawScaleBar, label, type Pen, penFor, type Size } from '../drawing/pen.ts';
import { pngOf } from '../figures/files.ts';
import type { Sheet } from '../figures/settings.ts';
import { listenForGestures } from '../view/gestures.ts';
import { changeLook, FIRST_LOOK } from '../view/look.ts';
import { chooser, resetViewButton, slid, View } from '../view/view.ts';
import { findingList, findingStyles, type PrintJob } from './print-findings.ts';
import { drawPicture, layerPicture, standing, standingBox } from './print-layer.ts';

/** Layers are traced on the page's own thread, which at this resolution takes a few milliseconds. */
const MOST_RESOLUTION = 800;
/** In a narrower view the layer's height would run into the scale bar. */
const NARROW = 210;

/** The room kept above and below a layer, for its height and scale. */
const CAPTION = 14;

/** The share of the width that the list of findings takes, and its greatest width. */
const LIST = { share: 0.5, most: 250 };

/** A finding is shown with at least this many of the printer's pixels round it. */
const PIXELS_ROUND_FINDING = 60;

/** The images of a resin Export, and the one on show. */
interface Printed {
  readonly stack: Stack;
  readonly up: Up;
  readonly layer: number;
  readonly fault?: Fault;
}

/** A box whose radius is such that the layer just fills the view. */
function frameOf(slices: Slices, up: Up, { width, height }: Size): Box {
  const frame = standingBox(up, sheetFrame(slices.field));
  const [centre, [across, deep]] = [placeIn(frame, [0.5, 0.5, 0.5]), sidesOf(frame)];
  const half =
    (0.52 * Math.min(width, height) * Math.max(across / width, deep / Math.max(1, height - 2 * CAPTION))) /
    Math.sqrt(3);
  return { min: vec3((axis) => centre[axis] - half), max: vec3((axis) => centre[axis] + half) };
}

/** One layer at a time, seen from above: its contours, or the image that a resin printer gets. */
@customElement('ps-slices')
export class SlicesView extends View {
  static override styles = [...View.styles, findingStyles];

  @tracked slices?: Slices;
  @tracked jobs: readonly PrintJob[] = [];
  @tracked private jobNode?: string;

  get #job(): PrintJob | undefined {
    return this.jobs.find(({ node }) => node === this.jobNode) ?? this.jobs.at(0);
  }

  get #checked(): Checked | undefined {
    return only(() => this.#job?.checked);
  }

  /** The canvas, which leaves room for the findings. */
  get #room(): Size {
    const { width, height } = this.size;
    const hasList = only(() => this.#job !== undefined);
    return { width: width - (hasList ? Math.min(LIST.most, Math.round(LIST.share * width)) : 0), height };
  }

  readonly #contours = computed(() => {
    const { slices } = this;
    if (!slices) return undefined;
    const [c, resolution] = [this.looking('preview') ?? slices.c, Math.min(slices.resolution, MOST_RESOLUTION)];
    return layerContours({ ...slices, c, resolution }, this.#layerOf(slices));
  });

  readonly #stack = computed(() => this.slices && this.#checked && new Stack(this.slices, this.#checked.setup));

  /** Nothing while the contours are on show. */
  get #printed(): Printed | undefined {
    const [checked, image] = [this.#checked, this.looking('image')];
    const stack = image && this.looking('preview') === undefined ? this.#stack.value : undefined;
    if (!checked || !image || !stack) return undefined;
    const fault = checked.print.findings.find((other) => other === image.fault);
    return { stack, up: checked.setup.up, layer: Math.min(image.layer, stack.layers - 1), fault };
  }

  readonly #picture = computed(() => {
    const printed = this.#printed;
    return printed && layerPicture(printed.stack, printed.layer, this.palette.solid);
  });

  readonly #show = (fault: Fault): void => {
    const { slices } = this;
    const checked = this.#checked;
    if (!slices || !checked) return;
    const { up, screen } = checked.setup;
    const frame = frameOf(slices, up, this.#room);
    const span = Math.max(PIXELS_ROUND_FINDING * Math.abs(screen.rows.pitch), 3 * Math.sqrt(fault.area));
    const [x, y] = inRadii(frame, standing(up, fault.place));
    const zoom = Math.max(1, (2 * radiusOf(frame)) / span);
    changeLook(this, {
      image: { layer: fault.layer, fault },
      preview: undefined,
      layerCamera: { ...FIRST_LOOK.layerCamera, zoom, target: zoom > 1 ? [x, y, 0] : [0, 0, 0] },
    });
  };

  #layerOf(slices: Slices): number {
    const z = placeIn(sheetFrame(slices.field), [0, 0, this.looking('height')])[2];
    return Math.max(0, Math.min(slices.areas.length - 1, Math.floor((z - slices.box.min[2]) / slices.layerHeight)));
  }

  #draw(pen: Pen, slices: Slices, size: Size, palette: Palette): void {
    const printed = this.#printed;
    const up = printed?.up ?? 'z';
    const [camera, frame] = [this.looking('layerCamera'), frameOf(slices, up, size)];
    const scale = pixelsPerRadius(camera, size) / radiusOf(frame);
    const toView = (place: Vec3) => project(camera, size, inRadii(frame, standing(up, place)));
    const caption = (text: string) => label(pen, palette, text, 8, 12, 'left');
    if (printed) {
      const { stack, layer, fault } = printed;
      const picture = (palette === this.palette && this.#picture.value) || layerPicture(stack, layer, palette.solid);
      drawPicture(pen, stack, picture, toView);
      if (fault && layer >= fault.layers[0] - 1 && layer <= fault.layers[1])
        drawMark(pen, toView(fault.place), palette);
      caption(`As printed, ${up} up`);
    } else {
      const [[left, bottom], contours] = [toView(frame.min), this.#contours.value];
      pen.beginPath();
      for (const loop of contours ? loopsOf(contours) : []) {
        for (let i = 0; i < loop.length; i += 2) {
          pen[i === 0 ? 'moveTo' : 'lineTo'](
            left + (loop[i] - frame.min[0]) * scale,
            bottom - (loop[i + 1] - frame.min[1]) * scale,
          );
        }
      }
      pen.fillStyle = palette.solid;
      pen.fill();
      const [z, mark] = [cutHeight(slices, this.#layerOf(slices)), this.looking('mark')?.place];
      if (mark && Math.abs(mark[2] - z) <= slices.layerHeight) drawMark(pen, toView(mark), palette);
      label(pen, palette, `z = ${figure(z)} mm`, 10, size.height - (size.width < NARROW ? 24 : 10), 'left');
      if (slices.resolution > MOST_RESOLUTION) caption(`Shown at resolution ${MOST_RESOLUTION}`);
    }
    drawScaleBar(pen, size, scale, palette);
  }

  protected override firstUpdated(): void {
    const move = (layerCamera: Camera) => changeLook(this, { layerCamera });
    listenForGestures(this.shadowed('canvas'), {
      drag: (dx, dy) => move(panned(this.look.layerCamera, this.#room, dx, dy)),
      zoom: (factor, x, y) => move(zoomed(this.look.layerCamera, this.#room, factor, x, y)),
      reset: () => move(FIRST_LOOK.layerCamera),
    });
  }

  protected override paint(): void {
    const [{ slices }, room] = [this, this.#room];
    if (slices && room.width > 0) this.#draw(penFor(this.shadowed('canvas'), room), slices, room, this.palette);
  }

  #printTools(slices: Slices): unknown {
    const [job, { jobs }] = [this.#job, this];
    if (!job) return nothing;
    const names = jobs.map(({ node, file }) => `${file} (${node})`);
    const choose = (name: string) => (this.jobNode = jobs[names.indexOf(name)].node);
    const toggle = () => changeLook(this, { image: this.look.image ? undefined : { layer: this.#layerOf(slices) } });
    return html`${jobs.length > 1 ? chooser('Print file', names, names[jobs.indexOf(job)], choose) : nothing}
      <button
        class="quiet"
        aria-pressed=${this.look.image !== undefined}
        title="Show the images of ${job.file}, over the layer before"
        @click=${toggle}
      >
        Pixels
      </button>`;
  }

  protected override tools(): unknown {
    const { slices } = this;
    if (!slices) return nothing;
    const picture = (sheet: Sheet, palette: Palette) =>
      pngOf(sheet, palette, (pen) => this.#draw(pen, slices, sheet, palette));
    const layer = this.#printed?.layer ?? this.#layerOf(slices);
    return [
      resetViewButton(this.look.layerCamera, FIRST_LOOK.layerCamera, (layerCamera) =>
        changeLook(this, { layerCamera }),
      ),
      this.#printTools(slices),
      this.figureButton('png', 'the layer', picture, `layer ${layer + 1}`),
    ];
  }

  protected body(): TemplateResult {
    const help = 'A layer from above. Arrow keys move it; + and − zoom; 0 resets.';
    const job = this.#job;
    return html`<div class="split">
      <canvas class="steered" style="width: ${this.#room.width}px" tabindex="0" role="img" aria-label=${help}></canvas>
      ${job ? findingList(job, this.look.image?.fault, this.#show) : nothing}
    </div>`;
  }

  protected override footer(): unknown {
    const { slices } = this;
    if (!slices) return nothing;
    const printed = this.#printed;
    const [layer, layers] = [printed?.layer ?? this.#layerOf(slices), printed?.stack.layers ?? slices.areas.length];
    const onInput = (event: Event) => {
      const chosen = slid(event) - 1;
      if (printed) changeLook(this, { image: { layer: chosen, fault: printed.fault } });
      else changeLook(this, { height: fractionsIn(sheetFrame(slices.field), [0, 0, cutHeight(slices, chosen)])[2] });
    };
    const text = `${figure(layer + 1)} of ${figure(layers)}`;
    return html`<footer>
      <input
        type="range"
        aria-label="Layer"
        aria-valuetext=${printed ? text : `${text}, z = ${figure(cutHeight(slices, layer))} mm`}
        min="1"
        max=${layers}
        .value=${live(String(layer + 1))}
        @input=${onInput}
      />
      <output style="min-width: 6em; text-align: right">${text}</output>
    </footer>`;
  }
}
