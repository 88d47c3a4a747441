// For browser tests of the viewers.

import { loadFont } from '../../src/editor/viewers/drawing/font.ts';
import { countOf, positionOf } from '../../src/kernels/geometry/lattice.ts';

await loadFont();

/** All that match, in shadow roots too. */
export function deepAll(root, selector) {
  const children = [...(root.shadowRoot?.querySelectorAll('*') ?? []), ...root.querySelectorAll('*')];
  const below = (child) => (child.shadowRoot ? deepAll(child.shadowRoot, selector) : []);
  return children.flatMap((child) => [...(child.matches(selector) ? [child] : []), ...below(child)]);
}

export const deep = (root, selector) => deepAll(root, selector)[0];

export const textOf = (element) => element.textContent.replaceAll(/\s+/g, ' ').trim();

export const buttonIn = (root, text) => deepAll(root, 'button').find((button) => textOf(button) === text);

export const pause = () => new Promise((resolve) => setTimeout(resolve, 15));

/** What `check` gives, once it is truthy. */
export async function until(check) {
  for (const start = Date.now(); Date.now() - start < 45_000;) {
    await pause();
    const found = check();
    if (found) return found;
  }
  throw new Error(`This never came true: ${String(check)}`);
}

/** Puts an element on the page in place of the last, and plays the holder of its look. */
export async function mount(tag, properties, width = 240, height = 268) {
  const element = Object.assign(document.createElement(tag), properties);
  element.style.cssText = `width: ${width}px; height: ${height}px`;
  if (tag !== 'ps-viewers')
    element.addEventListener('look', ({ detail }) => (element.look = { ...element.look, ...detail }));
  document.querySelector('.mounted')?.remove();
  element.className = 'mounted';
  document.body.append(element);
  await until(() => (element.size ?? element.room).width > 0);
  return element;
}

export function pixelsOf(canvas) {
  return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
}

/** A 3D view's best picture. */
export async function pictureOf(scene) {
  return pixelsOf(await until(() => deep(scene, 'canvas[aria-busy="false"]')));
}

export function colourAt({ data, width }, x, y) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(at, at + 4)];
}

/** The middles of the pixels whose red, green, blue and alpha pass a test. */
export function pixelsWhere(image, test) {
  const all = Array.from({ length: image.width * image.height }, (_, i) => [
    (i % image.width) + 0.5,
    Math.floor(i / image.width) + 0.5,
  ]);
  return all.filter(([x, y]) => test(colourAt(image, x, y), x, y));
}

export const meanOf = (points) =>
  [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

export function choose(root, label, option) {
  const select = deep(root, `select[aria-label="${label}"]`);
  select.value = option;
  select.dispatchEvent(new Event('change'));
  return pause();
}

export function slide(input, value) {
  input.value = value;
  input.dispatchEvent(new Event('input'));
  return pause();
}

export function press(element, key, options = {}) {
  element.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, ...options }));
  return pause();
}

/** Presses the pointer at the first place, moves it through the others, and lets go. */
export function stroke(element, ...places) {
  const { left, top } = element.getBoundingClientRect();
  const send = (type, [x, y]) =>
    element.dispatchEvent(new PointerEvent(type, { clientX: left + x, clientY: top + y, buttons: 1 }));
  places.forEach((place, i) => send(i === 0 ? 'pointerdown' : 'pointermove', place));
  send('pointerup', places.at(-1));
  return pause();
}

/** The file that a view's button saves. */
export async function saved(view, format) {
  const { prototype } = HTMLAnchorElement;
  const link = await new Promise((resolve) => {
    prototype.click = function click() {
      resolve(this);
    };
    buttonIn(view, format).click();
  });
  delete prototype.click;
  await pause();
  return new File([await (await fetch(link.href)).blob()], link.download);
}

/** A grid of f over the cube from −1 to 1, moved by `offset`. */
export function cubeGrid(size, f, offset = 0) {
  const lattice = { shape: [size, size, size], box: { min: [-1, -1, -1], max: [1, 1, 1] } };
  const values = Float32Array.from({ length: countOf(lattice.shape) }, (_, i) => f(...positionOf(lattice, i)));
  const [min, max] = [-1, 1].map((end) => [0, 1, 2].map(() => offset + end));
  return { kind: 'grid', shape: lattice.shape, box: { min, max }, values };
}

/** The distance to a sphere of radius 0.6. */
export const toSphere = (x, y, z) => Math.abs(Math.hypot(x, y, z) - 0.6);
