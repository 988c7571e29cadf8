import type { Chart } from "../core/figure/chart.ts";
import type { Outcome } from "../session/outcome.ts";
export type ChartResult = Outcome<Chart>;
export type { Sparsity } from "../core/linalg/sparse.ts";
