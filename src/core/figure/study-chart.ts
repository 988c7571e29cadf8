import type { Curve } from "../analysis/curve.ts";
import type { Convergence } from "../verify/convergence.ts";
import { RESOLUTION_SCALES } from "../verify/resolution.ts";
import { finalOrder, formatSignificant } from "../verify/verdict.ts";
import { type Chart, chartLayout, drawChart } from "./chart.ts";
import { THEMES } from "./colour-maps.ts";
import { rectangle, type Shape } from "./shapes.ts";
import { svgText } from "./svg.ts";

const SIZE = { width: 560, height: 380 };
const FONT_SIZE = 13;
/** The line of the expected slope is drawn this far below the errors, so that it hides none. */
const GUIDE_OFFSET = 0.4;

export function errorLabel({ reference }: Convergence): string {
  if (!reference) return "change";
  return reference.kind === "extrapolated" ? "estimated error" : "error";
}

/** The slope that theory expects, or else what is observed: a whole order if one is near. */
function guideOf(study: Convergence, errors: Curve): Curve | undefined {
  const { assumptions, sequence, behaviour } = study;
  const observed = behaviour === "monotone" || behaviour === "two-levels" ? (finalOrder(study) ?? 0) : 0;
  const isDegree = sequence.meaning === "degree";
  const isNearlyWhole = !isDegree && observed > 0.5 && Math.abs(observed - Math.round(observed)) < 0.2;
  const order = assumptions.order ?? (isNearlyWhole ? Math.round(observed) : observed);
  if (!(order > 0) || errors.x.length < 2) return undefined;
  const { spacingOf } = RESOLUTION_SCALES[sequence.meaning];
  const last = errors.x.length - 1;
  const x = Float64Array.of(errors.x[0], errors.x[last]);
  const y = x.map((setting) => GUIDE_OFFSET * errors.y[last] * (spacingOf(setting) / spacingOf(x[1])) ** order);
  const label = isDegree
    ? `${formatSignificant(Math.exp(order), 2)} times a degree`
    : `order ${formatSignificant(order)}`;
  return { label: assumptions.order === undefined ? label : `expected: ${label}`, x, y };
}

/** The errors on logarithmic axes, or the values themselves if no error is above 0. */
export function studyChart(study: Convergence): Chart {
  const { name, parameter, meaning } = study.sequence;
  const axes = { abscissa: parameter, logX: RESOLUTION_SCALES[meaning].isGeometric };
  const rows = study.rows.filter(({ error = 0 }) => error > 0);
  if (rows.length < 2) {
    const [x, y] = (["setting", "value"] as const).map((key) => Float64Array.from(study.rows, (row) => row[key]));
    return { ...axes, ordinate: name, curves: [{ label: name, x, y }] };
  }
  const ordinate = study.reference?.kind === "zero" ? name : `${errorLabel(study)} of ${name}`;
  const [x, y] = (["setting", "error"] as const).map((key) => Float64Array.from(rows, (row) => row[key] ?? 0));
  const errors = { label: ordinate, x, y };
  const guide = guideOf(study, errors);
  return { ...axes, ordinate, logY: true, curves: guide ? [errors, guide] : [errors], guides: guide ? 1 : 0 };
}

/** One plot below another. */
export function studySvg(studies: readonly Convergence[]): string {
  const page = { width: SIZE.width, height: SIZE.height * studies.length };
  const plots = studies.flatMap((study, index): Shape[] => {
    const chart = studyChart(study);
    const layout = chartLayout(chart, SIZE, FONT_SIZE, 2.4);
    const area = { ...layout.area, top: layout.area.top + index * SIZE.height };
    return drawChart(chart, { ...layout, area }, THEMES.light);
  });
  return svgText([rectangle({ left: 0, top: 0, ...page }, { fill: THEMES.light.background }), ...plots], page);
}
