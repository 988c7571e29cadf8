import { type RefObject, useEffect, useEffectEvent } from "react";
import type { Pixel } from "../../core/figure/shapes.ts";

export interface Gestures {
  /** The first pointer goes down, and the last one is lifted. */
  press(at: Pixel): void;
  release(): void;
  /** `isPan` for any button but the first, with a modifier key, or with two fingers. */
  drag(by: Pixel, isPan: boolean): void;
  zoom(factor: number, anchor: Pixel): void;
  tap(at: Pixel): void;
  hover(at: Pixel | undefined): void;
  doubleTap(): void;
}

/** A press that moves less than this is a tap. */
const TAP_PIXELS = 4;

/** Turns the events of mice, fingers and wheels on one element into gestures. */
class GestureRecogniser {
  private readonly pointers = new Map<number, Pixel>();
  private travelled = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly surroundings: HTMLElement,
    private readonly gestures: () => Gestures,
  ) {}

  listen(signal: AbortSignal): void {
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => void,
    ): void => this.element.addEventListener(type, handle, { signal, passive: false });
    on("pointerdown", (event) => this.press(event));
    on("pointermove", (event) => this.move(event));
    on("pointerup", (event) => this.release(event));
    on("pointercancel", (event) => this.forget(event));
    on("pointerleave", () => this.gestures().hover(undefined));
    on("dblclick", () => this.gestures().doubleTap());
    on("contextmenu", (event) => event.preventDefault());
    this.surroundings.addEventListener("wheel", (event) => this.turnWheel(event), { signal, passive: false });
  }

  private pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private press(event: PointerEvent): void {
    this.element.setPointerCapture(event.pointerId);
    this.travelled = this.pointers.size > 0 || event.button > 0 ? TAP_PIXELS : 0;
    this.pointers.set(event.pointerId, this.pixelOf(event));
    if (this.pointers.size === 1) this.gestures().press(this.pixelOf(event));
  }

  /** Tells whether the pointer was down. */
  private forget({ pointerId }: PointerEvent): boolean {
    const wasDown = this.pointers.delete(pointerId);
    if (wasDown && this.pointers.size === 0) this.gestures().release();
    return wasDown;
  }

  private move(event: PointerEvent): void {
    const [x, y] = this.pixelOf(event);
    // A Mac may send no release after Ctrl and a click, which is its way to open a menu.
    if (event.pointerType === "mouse" && event.buttons === 0) this.forget(event);
    const from = this.pointers.get(event.pointerId);
    const gestures = this.gestures();
    if (!from) {
      gestures.hover([x, y]);
      return;
    }
    this.pointers.set(event.pointerId, [x, y]);
    this.travelled += Math.hypot(x - from[0], y - from[1]);
    if (this.travelled < TAP_PIXELS) return;
    gestures.hover(undefined);
    const [, other] = [...this.pointers].find(([id]) => id !== event.pointerId) ?? [];
    const share = 1 / this.pointers.size;
    gestures.drag(
      [share * (x - from[0]), share * (y - from[1])],
      other !== undefined || event.buttons > 1 || event.shiftKey || event.ctrlKey,
    );
    if (!other) return;
    const spread = ([across, down]: Pixel): number => Math.hypot(across - other[0], down - other[1]) || 1;
    gestures.zoom(spread([x, y]) / spread(from), [(x + other[0]) / 2, (y + other[1]) / 2]);
  }

  private release(event: PointerEvent): void {
    if (this.forget(event) && this.travelled < TAP_PIXELS) this.gestures().tap(this.pixelOf(event));
  }

  private turnWheel(event: WheelEvent): void {
    // In a frame that has not been clicked, the wheel scrolls the page around it.
    if (window !== parent && !document.hasFocus() && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as a slow wheel with Ctrl held.
    this.gestures().zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), this.pixelOf(event));
  }
}

/** The wheel is heard in all of the element's parent, so that it also zooms over what lies on the element. */
export function useGestures(element: RefObject<HTMLElement | null>, gestures: Gestures): void {
  const latest = useEffectEvent(() => gestures);
  useEffect(() => {
    const listening = new AbortController();
    const { current } = element;
    if (current?.parentElement) new GestureRecogniser(current, current.parentElement, latest).listen(listening.signal);
    return () => listening.abort();
  }, [element]);
}
