import { indices } from "../core/base/arrays.ts";
import { CELLS, type CellType } from "../core/element/cell.ts";
import { lagrangeBasis } from "../core/element/lagrange.ts";
import type { Reduce } from "../core/scene/analysis/quantity.ts";
import { patchStride } from "../core/scene/geometry/coefficients.ts";
import { NOT_FINITE } from "../core/scene/picture.ts";

/** Coefficients are stored row after row in a texture of this width, a power of two. */
export const TEXTURE_WIDTH = 4096;

export function float(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e9 ? value.toFixed(1) : value.toExponential(9);
}

/** The barycentric coordinates of the reference point `at`. */
export function barycentricsGlsl(type: CellType): string[] {
  return CELLS[type].barycentrics.map(
    ({ constant, slope }) => `(${float(constant)} + dot(vec3(${slope.map(float).join(", ")}), at))`,
  );
}

/**
 * Declares the channels `c0`, `c1`, … of the patch `index` at the point `at`, and `broken` if they are not
 * finite. It is Silvester's formula, as in `LagrangeBasis`, unrolled.
 */
export function channelsGlsl(sampler: string, type: CellType, degree: number, channels: number): string {
  const { exponents } = lagrangeBasis(type, degree);
  const texels = patchStride(exponents.length, channels) / 4;
  const lines = [`int first = index * ${texels};`];
  barycentricsGlsl(type).forEach((coordinate, m) => {
    lines.push(`float s${m} = ${float(degree)} * ${coordinate};`, `float r${m}_0 = 1.0;`);
    for (let n = 0; n < degree; n++)
      lines.push(`float r${m}_${n + 1} = r${m}_${n} * (s${m} - ${float(n)}) / ${float(n + 1)};`);
  });
  for (const texel of indices(texels)) {
    const at = `(first + ${texel})`;
    lines.push(
      `vec4 t${texel} = texelFetch(${sampler}, ivec2(${at} & ${TEXTURE_WIDTH - 1}, ${at} >> ${Math.log2(TEXTURE_WIDTH)}), 0);`,
    );
  }
  const stored = (place: number): string => `t${place >> 2}.${"xyzw"[place & 3]}`;
  lines.push(`bool broken = t0.x > ${float(NOT_FINITE / 2)};`, "if (broken) t0.x = 0.0;");
  // The shapes sum to 1, so the first node can be taken out, which keeps the digits of a nearly flat field.
  lines.push(...indices(channels).map((channel) => `float c${channel} = 0.0;`));
  exponents.slice(1).forEach((powers, rest) => {
    const node = rest + 1;
    const shape = powers.flatMap((power, m) => (power > 0 ? [`r${m}_${power}`] : [])).join(" * ");
    lines.push(`float w${node} = ${shape};`);
    for (const channel of indices(channels))
      lines.push(`c${channel} += w${node} * (${stored(node * channels + channel)} - ${stored(channel)});`);
  });
  lines.push(...indices(channels).map((channel) => `c${channel} += ${stored(channel)};`));
  return lines.join("\n");
}

/** Declares `value` from the channels, as `reduceChannels` does. */
export function reduceGlsl(reduce: Reduce, channels: number): string {
  if (reduce === "identity") return "float value = c0;";
  if (reduce === "norm")
    return `float value = sqrt(${indices(channels)
      .map((channel) => `c${channel} * c${channel}`)
      .join(" + ")});`;
  const rank = Number(reduce.at(-1)) - 1;
  if (channels === 3)
    return `float value = 0.5 * (c0 + c2) ${rank === 0 ? "+" : "-"} length(vec2(0.5 * (c0 - c2), c1));`;
  return /* glsl */ `
    float mean = (c0 + c2 + c5) / 3.0;
    mat3 deviator = mat3(c0 - mean, c1, c3, c1, c2 - mean, c4, c3, c4, c5 - mean);
    float radius = sqrt((dot(deviator[0], deviator[0]) + dot(deviator[1], deviator[1]) + dot(deviator[2], deviator[2])) / 6.0);
    float cosine = clamp(0.5 * determinant(deviator / max(radius, 1e-18)), -1.0, 1.0);
    float value = mean + 2.0 * radius * cos(acos(cosine) / 3.0 - ${float((2 * Math.PI * rank) / 3)});`;
}
