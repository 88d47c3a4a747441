import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { figure } from '../../../kernels/support/text.ts';
import type { Vec3 } from '../../../kernels/values.ts';
import { only, tracked } from '../../reactive/tracked.ts';
import { type Camera, HOME, orbited, panned, zoomed } from '../drawing/camera.ts';
import type { ColourScale } from '../drawing/colour-scale.ts';
import { type Cut, placeIn } from '../drawing/frame.ts';
import type { Palette } from '../drawing/palette.ts';
import { penFor, type Size } from '../drawing/pen.ts';
import { pngOf } from '../figures/files.ts';
import { savedDensity, type Sheet } from '../figures/settings.ts';
import { isSurface, type Model, type Outcome, type Picture, type Shot } from '../render/shot.ts';
import { stage } from '../render/stage.ts';
import { listenForGestures } from '../view/gestures.ts';
import { changeLook, facing, sidesFacing } from '../view/look.ts';
import { chooser, resetViewButton, slid, View } from '../view/view.ts';
import { drawScene } from './overlay.ts';

const PLANES = { 'Across x': [0], 'Across y': [1], 'Across z': [2] };
const CUTAWAYS = { Whole: [], Corner: [0, 1, 2], 'Cut x': [0], 'Cut y': [1], 'Cut z': [2] };

/**
 * Points, a mesh, a field's sheet at `c`, or without `c` the field's values on a plane. Fires `sheet-drawn`, with the
 * image as its detail, when a sheet that is no preview has been drawn in full.
 */
@customElement('ps-scene')
export class SceneView extends View {
  static override styles = [
    ...View.styles,
    css`
      canvas.outdated {
        opacity: 0.25;
        transition: opacity 0.1s 0.15s;
      }
      .message.passing {
        pointer-events: none;
      }
      .body > .axes {
        display: flex;
        flex-direction: column;
        inset: auto auto 56px 4px;
        width: auto;
        height: auto;
      }
      .axes button {
        min-height: 18px;
        color: var(--muted);
        font-size: 11px;
      }
      :host(:not(:hover, :focus-within)) .axes {
        opacity: 0.5;
      }
    `,
  ];

  @tracked model?: Model;
  @tracked c?: number;

  /** A scale for a mesh's measure, shared with other views. */
  @tracked colours?: ColourScale;
  /** Of the model's coordinates, where they are no lengths. */
  @tracked unit?: string;
  @tracked private picture?: Picture;
  @tracked private error?: string;
  @tracked private settled = false;

  /** The model that the picture is of. */
  @tracked private pictured?: Model;
  readonly #view = stage.open();

  #asked?: { readonly model: Model; readonly shot: string };

  get #isPlane(): boolean {
    return this.c === undefined && this.model !== undefined && !isSurface(this.model);
  }

  get #mark(): Vec3 | undefined {
    return only(() => (this.#isPlane || this.unit ? undefined : this.look.mark?.place));
  }

  get #cut(): Cut {
    return this.looking(this.#isPlane ? 'plane' : 'cutaway');
  }

  get #camera(): Camera {
    return this.looking(this.#isPlane ? 'planeCamera' : 'camera');
  }

  get #home(): Camera {
    return this.#isPlane ? facing(this.#axes[0]) : HOME;
  }

  #setCamera(camera: Camera): void {
    changeLook(this, this.#isPlane ? { planeCamera: camera } : { camera });
  }

  #setCut(cut: Cut): void {
    changeLook(this, this.#isPlane ? { plane: cut } : { cutaway: cut });
  }

  #shot(size: Size, density: number): Shot {
    const [width, height] = [size.width, size.height].map((side) => Math.round(side * density));
    return { width, height, camera: this.#camera, cut: this.#cut, c: this.c, colours: this.colours };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    stage.close(this.#view);
    this.#asked = undefined;
  }

  protected override willUpdate(): void {
    const { model } = this;
    if (!model || !this.isConnected || this.size.width === 0) return;
    const shot = this.#shot(this.size, devicePixelRatio);
    const asked = { model, shot: JSON.stringify(shot) };
    if (model === this.#asked?.model && asked.shot === this.#asked.shot) return;
    this.#asked = asked;
    this.settled = false;
    stage.show(this.#view, model, shot, (outcome, isLatest, isOfModel) => {
      this.pictured = isOfModel ? model : undefined;
      this.#receive(outcome, isLatest);
    });
  }

  #receive(outcome: Outcome, isLatest: boolean): void {
    this.picture?.image.close();
    [this.picture, this.error] = 'error' in outcome ? [undefined, outcome.error] : [outcome, undefined];
    this.settled = isLatest && !this.picture?.draft;
    if (this.settled && this.picture && this.c !== undefined && this.look.preview === undefined)
      this.dispatchEvent(new CustomEvent('sheet-drawn', { detail: this.picture.image, bubbles: true, composed: true }));
  }

  protected override firstUpdated(): void {
    listenForGestures(this.shadowed('canvas'), {
      drag: (dx, dy, sliding) =>
        this.#setCamera(sliding ? panned(this.#camera, this.size, dx, dy) : orbited(this.#camera, dx, dy)),
      zoom: (factor, x, y) => this.#setCamera(zoomed(this.#camera, this.size, factor, x, y)),
      reset: () => this.#setCamera(this.#home),
    });
  }

  protected override paint(): void {
    const pen = penFor(this.shadowed('canvas'), this.size);
    if (this.picture) drawScene(pen, this.size, this.picture, this.palette, this.#mark, this.unit);
  }

  async #png(model: Model, sheet: Sheet, palette: Palette): Promise<Blob> {
    const [shot, mark, view] = [this.#shot(sheet, savedDensity(sheet)), this.#mark, stage.open()];
    const outcome = await new Promise<Outcome>((resolve) => stage.show(view, model, shot, resolve, true));
    stage.close(view);
    if ('error' in outcome) throw new Error(outcome.error);
    return pngOf(sheet, palette, (pen) => drawScene(pen, sheet, outcome, palette, mark, this.unit));
  }

  protected override tools(): unknown {
    const { model } = this;
    if (!model || this.error) return nothing;
    const cuts: Record<string, readonly number[]> = this.#isPlane ? PLANES : CUTAWAYS;
    const names = Object.keys(cuts);
    const chosen = names.find((name) => String(cuts[name]) === String(this.#axes)) ?? '';
    const choose = (name: string) => {
      if (this.#isPlane) this.#setCamera(facing(cuts[name][0]));
      this.#setCut({ ...this.#cut, side: sidesFacing(this.#camera, cuts[name]) });
    };
    return [
      resetViewButton(this.#camera, this.#home, (home) => this.#setCamera(home)),
      chooser(this.#isPlane ? 'Cut plane' : 'Cutaway', names, chosen, choose),
      this.figureButton('png', 'the picture', (sheet, palette) => this.#png(model, sheet, palette)),
    ];
  }

  get #axes(): number[] {
    return [0, 1, 2].filter((axis) => this.#cut.side[axis] !== 0);
  }

  protected body(): TemplateResult {
    const retry = () => {
      [this.#asked, this.error] = [undefined, undefined];
    };
    const isOutdated = !this.picture || this.pictured !== this.model || this.picture.shot.c !== this.c;
    const along = (axis: number) =>
      html`<button
        class="quiet"
        aria-label="View along ${'xyz'[axis]}"
        title="View along ${'xyz'[axis]}"
        @click=${() => this.#setCamera({ ...facing(axis), zoom: this.#home.zoom })}
      >
        ${'xyz'[axis]}
      </button>`;
    const message = this.error
      ? html`<span role="status">${this.error}</span><button @click=${retry}>Try again</button>`
      : (!this.picture || this.pictured !== this.model) && 'Drawing…';
    return html`
      <canvas
        class="steered ${isOutdated ? 'outdated' : ''}"
        tabindex="0"
        role="img"
        aria-busy=${!this.settled}
        aria-label="${this.name} in 3D. Arrow keys turn it, or with Shift move it; + and − zoom; 0 resets."
      ></canvas>
      ${this.picture ? html`<div class="axes">${[0, 1, 2].map(along)}</div>` : nothing}
      ${message ? html`<div class="message ${this.error ? '' : 'passing'}">${message}</div>` : nothing}
    `;
  }

  protected override footer(): unknown {
    const [axes, cut] = [this.#axes, this.#cut];
    if (axes.length === 0 || !this.picture) return nothing;
    const [axis] = axes;
    // A corner moves along its diagonal, so one slider serves.
    const onInput = (event: Event) => {
      const shift = (slid(event) - cut.at[axis]) * cut.side[axis];
      this.#setCut({ ...cut, at: vec3((other) => cut.at[other] + shift * cut.side[other]) });
    };
    const place = `${'xyz'[axis]} = ${figure(placeIn(this.picture.bounds, cut.at)[axis])} mm`;
    return html`<footer>
      <input
        type="range"
        aria-label="Position of the cut"
        aria-valuetext=${place}
        min="0"
        max="1"
        step="0.005"
        .value=${live(String(cut.at[axis]))}
        @input=${onInput}
      />
      <output style="min-width: 7.5em; text-align: right">${place}</output>
    </footer>`;
  }
}
