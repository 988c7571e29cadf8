import { Download } from "lucide-react";
import { type PointerEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { type Chart, type ChartLayout, chartCsv, chartLayout, chartPixel, drawChart } from "../../core/figure/chart.ts";
import { THEMES } from "../../core/figure/colour-maps.ts";
import { disc } from "../../core/figure/shapes.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import { download } from "../../store/disk.ts";
import { useStudio } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useSize } from "../controls/hooks.ts";
import { DrawingView } from "../picture/DrawingView.tsx";

const FONT_SIZE = 12;

interface Nearest {
  readonly index: number;
  readonly x: number;
  readonly y: number;
}

function nearestPoint({ curves }: Chart, layout: ChartLayout, event: PointerEvent): Nearest | undefined {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  let best: Nearest | undefined;
  let smallest = Infinity;
  for (const { x, y } of curves) {
    for (let index = 0; index < x.length; index++) {
      const [across, down] = chartPixel(layout, x[index], y[index]);
      const gap = Math.hypot(across - (event.clientX - left), down - (event.clientY - top));
      if (gap < smallest) [best, smallest] = [{ index, x: x[index], y: y[index] }, gap];
    }
  }
  return best;
}

interface Props {
  readonly chart: Chart;
  readonly hasCsv?: boolean;
  /** A click gives the index of the nearest point. */
  onPick?(index: number): void;
}

export function ChartView({ chart, hasCsv = true, onPick }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const theme = THEMES[useStudio((state) => state.theme)];
  const [nearest, setNearest] = useState<Nearest>();
  const layout = useMemo(() => size && chartLayout(chart, size, FONT_SIZE, 2.2), [chart, size]);
  const drawing = useMemo(() => layout && drawChart(chart, layout, theme), [chart, layout, theme]);
  const ring =
    layout && nearest ? [disc(chartPixel(layout, nearest.x, nearest.y), 4, { stroke: theme.ink, width: 1.2 })] : [];
  const label = `${chart.ordinate} against ${chart.abscissa}`;
  const pickAt = (event: PointerEvent): void => {
    const point = layout && nearestPoint(chart, layout, event);
    if (point) onPick?.(point.index);
  };
  return (
    <figure className="chart">
      <div
        ref={box}
        className={onPick ? "surface with-tool" : "surface"}
        onPointerMove={(event) => setNearest(layout && nearestPoint(chart, layout, event))}
        onPointerLeave={() => setNearest(undefined)}
        onPointerDown={pickAt}
      >
        {drawing && size && <DrawingView drawing={[...drawing, ...ring]} size={size} label={label} />}
      </div>
      <figcaption>
        {nearest && <output>{`${formatNumber(nearest.x)},  ${formatNumber(nearest.y)}`}</output>}
        {hasCsv && (
          <IconButton
            icon={Download}
            label="CSV"
            hasText
            title={`Save ${label} as CSV`}
            onClick={() => download(new Blob([chartCsv(chart)], { type: "text/csv" }), "chart.csv")}
          />
        )}
      </figcaption>
    </figure>
  );
}
