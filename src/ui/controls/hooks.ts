import { type RefObject, useEffect, useLayoutEffect, useRef, useState } from "react";
import type { Size } from "../../core/figure/shapes.ts";
import { useStudio } from "../../store/state.ts";

export function useSize(element: RefObject<HTMLElement | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => width > 0 && height > 0 && setSize({ width, height }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/**
 * The latest result of `load`, which is called again whenever `key` has changed, but never while a call is pending.
 * The previous result stays until the next arrives.
 */
export function useLatest<Result>(key: string, load: () => Promise<Result> | Result): Result | undefined {
  const [latest, setLatest] = useState<{ key: string; result: Result }>();
  const isLoading = useRef(false);
  useEffect(() => {
    if (isLoading.current || latest?.key === key) return;
    isLoading.current = true;
    void Promise.resolve(load()).then((result) => {
      isLoading.current = false;
      setLatest({ key, result });
    });
  });
  return latest?.result;
}

/** Gives the page the colours of the chosen theme. */
export function useTheme(): void {
  const theme = useStudio((state) => state.theme);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
}
