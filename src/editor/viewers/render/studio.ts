import createRegl, { type Framebuffer2D, type Regl } from 'regl';
import { fieldPainter } from './field-painter.ts';
import type { Painter, Pass } from './painter.ts';
import { isSurface, type Model, type Picture } from './shot.ts';
import { surfacePainter } from './surface-painter.ts';

const EXTENSIONS = ['OES_element_index_uint', 'OES_standard_derivatives', 'WEBGL_depth_texture'];

export type ContextSource = () => WebGLRenderingContext | null;

/** One WebGL context and the models held in it. When the context is lost, make another studio. */
export class Studio {
  readonly #gl: WebGLRenderingContext;
  readonly #regl: Regl;
  readonly #film: Framebuffer2D;
  readonly #painters = new Map<Model, Painter>();

  constructor(source: ContextSource) {
    const gl = source();
    if (!gl || EXTENSIONS.some((name) => !gl.getExtension(name))) {
      throw new Error('The 3D view needs WebGL, which this browser does not offer now. All other views still work.');
    }
    this.#gl = gl;
    this.#regl = createRegl({ gl, extensions: EXTENSIONS });
    this.#film = this.#regl.framebuffer({ radius: 1, depthStencil: false });
  }

  get lost(): boolean {
    return this.#gl.isContextLost();
  }

  /** The most pixels along a side of a picture. */
  get largest(): number {
    return this.#regl.limits.maxTextureSize;
  }

  /** Gives the context back. */
  close(): void {
    this.#gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  drop(model: Model): void {
    if (!this.lost) this.#painters.get(model)?.destroy();
    this.#painters.delete(model);
  }

  /** Draws a pass, and says how long the drawing took. Between steps it asks `goOn`, and gives up on a no. */
  async draw(
    model: Model,
    pass: Pass,
    goOn: () => Promise<boolean>,
  ): Promise<(Omit<Picture, 'draft'> & { ms: number }) | undefined> {
    const [regl, framebuffer] = [this.#regl, this.#film];
    const painter = this.#painterOf(model);
    framebuffer.resize(pass.width, pass.height);
    regl.clear({ framebuffer, color: [0, 0, 0, 0] });
    const steps = painter.paint(pass)[Symbol.iterator]();
    let ms = 0;
    for (let done = false; !done;) {
      const start = performance.now();
      framebuffer.use(() => (done = steps.next().done === true));
      // Reading waits for the device, so that work never piles up ahead of the page's own drawing.
      regl.read({ framebuffer, x: 0, y: 0, width: 1, height: 1 });
      ms += performance.now() - start;
      if (!done && !(await goOn())) return undefined;
    }
    const pixels = new Uint8ClampedArray(regl.read({ framebuffer }).buffer as ArrayBuffer);
    if (this.lost) throw new Error('The graphics device was reset.');
    const image = await createImageBitmap(new ImageData(pixels, pass.width), { imageOrientation: 'flipY' });
    return { shot: pass.shot, image, ms, ...painter.describe(pass.shot) };
  }

  #painterOf(model: Model): Painter {
    const painter =
      this.#painters.get(model) ??
      (isSurface(model) ? surfacePainter(this.#regl, model) : fieldPainter(this.#regl, model));
    this.#painters.set(model, painter);
    return painter;
  }
}
