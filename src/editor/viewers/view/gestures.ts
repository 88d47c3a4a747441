export interface Gestures {
  /** `sliding` when the user holds Shift or drags with another button. */
  drag(dx: number, dy: number, sliding: boolean): void;
  zoom(factor: number, x: number, y: number): void;
  reset(): void;
  tap?(x: number, y: number): void;
}

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

/** A press that moves less than this many pixels is a tap. */
const TAP_SLACK = 4;

/** Lets mouse, touch and keyboard steer a view: arrows drag, + and − zoom, 0 resets. */
export function listenForGestures(element: HTMLElement, gestures: Gestures): void {
  const pointers = new Map<number, readonly [number, number]>();
  let travelled = 0;
  const placeOf = ({ clientX, clientY }: MouseEvent) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top] as const;
  };

  element.addEventListener('pointerdown', (event) => {
    if (event.isTrusted) element.setPointerCapture(event.pointerId);
    travelled = pointers.size > 0 || event.button !== 0 ? Infinity : 0;
    pointers.set(event.pointerId, placeOf(event));
  });
  element.addEventListener('pointermove', (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const [x, y] = placeOf(event);
    const [dx, dy] = [x - before[0], y - before[1]];
    travelled += Math.hypot(dx, dy);
    pointers.set(event.pointerId, [x, y]);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const spread = ([px, py]: readonly number[]) => Math.hypot(px - other[0], py - other[1]) || 1;
      gestures.zoom(spread([x, y]) / spread(before), ...other);
    } else if (travelled >= TAP_SLACK) gestures.drag(dx, dy, event.shiftKey || event.buttons > 1);
  });
  element.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && travelled < TAP_SLACK) gestures.tap?.(...placeOf(event));
  });
  element.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  element.addEventListener('dblclick', () => gestures.reset());
  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
      gestures.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 500), ...placeOf(event));
    },
    { passive: false },
  );
  element.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const middle = [element.clientWidth / 2, element.clientHeight / 2] as const;
    if (Object.hasOwn(ARROWS, event.key)) gestures.drag(...ARROWS[event.key], event.shiftKey);
    else if (event.key === '+' || event.key === '=') gestures.zoom(1.25, ...middle);
    else if (event.key === '-') gestures.zoom(0.8, ...middle);
    else if (event.key === '0') gestures.reset();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
