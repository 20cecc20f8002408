import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Icon } from '../parts/icon.js';

/** Scrolls a table sideways, and shows at its edges that there is more. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [hasLeft, setLeft] = useState(false);
  const [hasRight, setRight] = useState(false);

  function measure(): void {
    if (!ref.current) return;
    const { scrollLeft, scrollWidth, clientWidth } = ref.current;
    setLeft(scrollLeft > 1);
    setRight(scrollLeft + clientWidth < scrollWidth - 1);
  }
  useEffect(() => {
    const observer = new ResizeObserver(measure);
    for (const element of [ref.current!, ref.current!.firstElementChild!]) observer.observe(element);
    return () => observer.disconnect();
  }, []);

  return (
    <div className="scroll-frame" data-left={hasLeft} data-right={hasRight}>
      <div ref={ref} className="scroller" role="group" aria-label={label} tabIndex={0} onScroll={measure}>
        {children}
      </div>
      {hasRight && (
        // The keyboard scrolls with its arrows.
        <button
          type="button"
          className="more"
          aria-label="More columns"
          tabIndex={-1}
          onClick={() => ref.current!.scrollBy({ left: ref.current!.clientWidth * 0.7 })}
        >
          More
          <Icon name="right" />
        </button>
      )}
    </div>
  );
}
