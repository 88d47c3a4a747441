import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { sidesOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { Stack } from '../../kernels/printing/stack.ts';
import type { Fault } from '../../kernels/printing/survey.ts';
import { type Contours, cutHeight, layerContours, loopsOf } from '../../kernels/slicing/contours.ts';
import type { Up } from '../../kernels/slicing/orientation.ts';
import { figure } from '../../kernels/support/text.ts';
import type { Box, Slices, Vec3 } from '../../kernels/values.ts';
import { drawMark, drawScaleBar, label, type Pen, penFor, pngOf } from './drawing.ts';
import { listenForGestures } from './gestures.ts';
import { changeLook, FIRST_LOOK } from './look.ts';
import { Memo } from './memo.ts';
import { findingList, findingStyles, type PrintJob } from './print-findings.ts';
import { drawPicture, layerPicture, standing, standingBox } from './print-layer.ts';
import { type Camera, type Size, inRadii, panned, pixelsPerRadius, project, radiusOf, zoomed } from './scene/camera.ts';
import { fractionsIn, placeIn, sheetFrame } from './scene/shot.ts';
import { chooser, resetViewButton, slid, View } from './view.ts';

/** Layers are traced on the page's own thread, which at this resolution takes a few milliseconds. */
const MOST_RESOLUTION = 800;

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

/** One layer at a time, seen from above: its contours, or the image that a resin printer gets. */
@customElement('ps-slices')
export class SlicesView extends View {
  static override styles = [...View.styles, findingStyles];

  @property({ attribute: false }) slices?: Slices;
  @property({ attribute: false }) jobs: readonly PrintJob[] = [];
  @state() private jobNode?: string;

  readonly #traced = new Memo<Contours>();
  readonly #stack = new Memo<Stack>();
  readonly #picture = new Memo<OffscreenCanvas>();
  readonly #drawn = new Memo();

  get #job(): PrintJob | undefined {
    return this.jobs.find(({ node }) => node === this.jobNode) ?? this.jobs.at(0);
  }

  /** The canvas, which leaves room for the findings. */
  get #room(): Size {
    const { width, height } = this.size;
    // A saved figure has no list beside it.
    if (!this.#job || 'unitsPerInch' in this.size) return this.size;
    return { width: width - Math.min(LIST.most, Math.round(LIST.share * width)), height };
  }

  #printed(slices: Slices): Printed | undefined {
    const checked = this.#job?.checked;
    const { image, preview } = this.look;
    if (!checked || !image || preview !== undefined) return undefined;
    const { setup, print } = checked;
    const stack = this.#stack.get([slices, setup], () => new Stack(slices, setup));
    const fault = print.findings.find((other) => other === image.fault);
    return { stack, up: setup.up, layer: Math.min(image.layer, stack.layers - 1), fault };
  }

  readonly #show = (fault: Fault): void => {
    const { slices } = this;
    const checked = this.#job?.checked;
    if (!slices || !checked) return;
    const { up, screen } = checked.setup;
    const frame = this.#frameOf(slices, up);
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
    const z = placeIn(sheetFrame(slices.field), [0, 0, this.look.height])[2];
    return Math.max(0, Math.min(slices.areas.length - 1, Math.floor((z - slices.box.min[2]) / slices.layerHeight)));
  }

  #contoursOf(slices: Slices): Contours {
    const [c, layer] = [this.look.preview ?? slices.c, this.#layerOf(slices)];
    const resolution = Math.min(slices.resolution, MOST_RESOLUTION);
    return this.#traced.get([slices, c, layer], () => layerContours({ ...slices, c, resolution }, layer));
  }

  /** A box whose radius is such that the layer just fills the view. */
  #frameOf(slices: Slices, up: Up): Box {
    const frame = standingBox(up, sheetFrame(slices.field));
    const [centre, [across, deep]] = [placeIn(frame, [0.5, 0.5, 0.5]), sidesOf(frame)];
    const { width, height } = this.#room;
    const half =
      (0.52 * Math.min(width, height) * Math.max(across / width, deep / Math.max(1, height - 2 * CAPTION))) /
      Math.sqrt(3);
    return { min: vec3((axis) => centre[axis] - half), max: vec3((axis) => centre[axis] + half) };
  }

  #draw(pen: Pen, slices: Slices): void {
    const [size, palette, printed] = [this.#room, this.palette, this.#printed(slices)];
    const up = printed?.up ?? 'z';
    const [camera, frame] = [this.look.layerCamera, this.#frameOf(slices, up)];
    const scale = pixelsPerRadius(camera, size) / radiusOf(frame);
    const toView = (place: Vec3) => project(camera, size, inRadii(frame, standing(up, place)));
    const caption = (text: string) => label(pen, palette, text, 8, 12, 'left');
    if (printed) {
      const { stack, layer, fault } = printed;
      const picture = this.#picture.get([stack, layer, palette], () => layerPicture(stack, layer, palette.solid));
      drawPicture(pen, stack, picture, toView);
      if (fault && layer >= fault.layers[0] - 1 && layer <= fault.layers[1])
        drawMark(pen, toView(fault.place), palette);
      caption(`As printed, ${up} up`);
    } else {
      const [left, bottom] = toView(frame.min);
      pen.beginPath();
      for (const loop of loopsOf(this.#contoursOf(slices))) {
        for (let i = 0; i < loop.length; i += 2) {
          pen[i === 0 ? 'moveTo' : 'lineTo'](
            left + (loop[i] - frame.min[0]) * scale,
            bottom - (loop[i + 1] - frame.min[1]) * scale,
          );
        }
      }
      pen.fillStyle = palette.solid;
      pen.fill();
      const [z, mark] = [cutHeight(slices, this.#layerOf(slices)), this.look.mark?.place];
      if (mark && Math.abs(mark[2] - z) <= slices.layerHeight) drawMark(pen, toView(mark), palette);
      label(pen, palette, `z = ${figure(z)} mm`, 10, size.height - 10, 'left');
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

  protected override updated(): void {
    const { slices, size, look } = this;
    if (!slices || size.width === 0) return;
    const [printed, room] = [this.#printed(slices), this.#room];
    const layer = [printed?.stack ?? this.#contoursOf(slices), printed?.layer, printed?.fault];
    const inputs = [...layer, size, room.width, this.palette, look.layerCamera, look.mark];
    this.#drawn.get(inputs, () => this.#draw(penFor(this.shadowed('canvas'), room), slices));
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
    const picture = () => pngOf(this.#room, this.palette, (pen) => this.#draw(pen, slices));
    const layer = this.#printed(slices)?.layer ?? this.#layerOf(slices);
    return [
      resetViewButton(this.look.layerCamera, FIRST_LOOK.layerCamera, (layerCamera) =>
        changeLook(this, { layerCamera }),
      ),
      this.#printTools(slices),
      this.saveButton('png', 'the layer', picture, `layer ${layer + 1}`),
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
    const printed = this.#printed(slices);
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
