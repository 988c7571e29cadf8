import type { ChannelReduction } from "../core/analysis/quantity.ts";
import { indices } from "../core/base/arrays.ts";
import { CELLS, type CellType } from "../core/element/cell.ts";
import { lagrangeBasis } from "../core/element/lagrange-basis.ts";
import { patchStride, storedOrder } from "../core/scene/geometry/coefficients.ts";
import { type Coefficients, NOT_FINITE } from "../core/scene/picture.ts";

/** Above so many coefficients in a patch the sum is a loop, which keeps the program short for the driver. */
const MAX_UNROLLED = 128;

/** A dual number is a vec3: a value and its derivatives along two directions. */
export const POLYNOMIAL_GLSL = /* glsl */ `
  uniform int rowBits;

  vec4 texelOf(highp sampler2D values, int index) {
    return texelFetch(values, ivec2(index & ((1 << rowBits) - 1), index >> rowBits), 0);
  }

  vec3 times(vec3 a, vec3 b) {
    return vec3(a.x * b.x, a.x * b.yz + a.yz * b.x);
  }`;

interface Polynomial extends Pick<Coefficients, "degree" | "channels"> {
  readonly sampler: string;
  readonly type: CellType;
}

export function float(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e9 ? value.toFixed(1) : value.toExponential(9);
}

/** The barycentric coordinates of the reference point `at`. */
export function barycentricsGlsl(type: CellType): string[] {
  return CELLS[type].barycentrics.map(
    ({ constant, slope }) => `(${float(constant)} + dot(vec3(${slope.map(float).join(", ")}), at))`,
  );
}

/** Silvester's factors [Silvester1969], as in `LagrangeBasis`: `r0_2` is that of the coordinate 0 with the exponent 2. */
function factorLines({ type, degree }: Polynomial): string[] {
  return barycentricsGlsl(type).flatMap((coordinate, m) => {
    const slope = CELLS[type].barycentrics[m].slope.map(float).join(", ");
    const factors = indices(degree).map(
      (n) => `vec3 r${m}_${n + 1} = times(r${m}_${n}, s${m} - vec3(${float(n)}, 0.0, 0.0)) / ${float(n + 1)};`,
    );
    return [
      `vec3 s${m} = ${float(degree)} * vec3(${coordinate}, vec3(${slope}) * directions);`,
      `vec3 r${m}_0 = vec3(1.0, 0.0, 0.0);`,
      ...factors,
    ];
  });
}

function termLines(weight: string, channel: number, coefficient: string): string[] {
  return [`c${channel} += ${weight} * ${coefficient};`, `spread = max(spread, abs(${coefficient}));`];
}

function unrolledSum({ sampler, type, degree, channels }: Polynomial): string[] {
  const { exponents } = lagrangeBasis(type, degree);
  const lines = indices(patchStride(exponents.length, channels) / 4)
    .slice(1)
    .map((texel) => `vec4 t${texel} = texelOf(${sampler}, first + ${texel});`);
  // Nodes of one row share the product of their later factors.
  const products = new Set<string>();
  const productOf = ([head, ...rest]: string[]): string => {
    if (rest.length === 0) return head;
    const tail = productOf(rest);
    const name = `${head}_${tail}`;
    if (!products.has(name)) lines.push(`vec3 ${name} = times(${head}, ${tail});`);
    products.add(name);
    return name;
  };
  for (const [local, node] of storedOrder(type, degree).entries()) {
    if (local === 0) continue;
    const weight = productOf(exponents[node].flatMap((power, m) => (power > 0 ? [`r${m}_${power}`] : [])));
    for (const channel of indices(channels)) {
      const place = local * channels + channel;
      lines.push(...termLines(weight, channel, `t${place >> 2}.${"xyzw"[place & 3]}`));
    }
  }
  return lines;
}

/** A loop along each axis, x innermost. Each factor is taken in the outermost loop that fixes its exponent. */
function loopedSum({ sampler, type, degree, channels }: Polynomial): string[] {
  const { barycentrics, dimension, factors } = CELLS[type];
  const lines = barycentrics.map((_, m) => {
    const entries = indices(degree + 1).map((n) => `r${m}_${n}`);
    return `vec3 r${m}[${degree + 1}] = vec3[](${entries.join(", ")});`;
  });
  lines.push(`vec3 w${dimension} = vec3(1.0, 0.0, 0.0);`, "int place = 0;", "vec4 texel = t0;", "float stored;");
  // A start that the compiler cannot know keeps it from unrolling the loops after all.
  lines.push("int zero = min(rowBits, 0);");
  for (const axis of indices(dimension).reverse()) {
    const outer = factors.flatMap((axes) => (axes.includes(axis) ? axes.filter((other) => other > axis) : []));
    const last = [degree, ...outer.map((other) => `i${other}`)].join(" - ");
    lines.push(`for (int i${axis} = zero; i${axis} <= ${last}; i${axis}++) {`, `vec3 w${axis} = w${axis + 1};`);
    for (const [m, { constant, slope }] of barycentrics.entries()) {
      if (slope.findIndex(Boolean) !== axis) continue;
      const terms = slope.flatMap((part, along) => (part ? [`${part > 0 ? "+" : "-"} i${along}`] : []));
      lines.push(`w${axis} = times(w${axis}, r${m}[${constant * degree} ${terms.join(" ")}]);`);
    }
  }
  for (const channel of indices(channels)) {
    lines.push(
      `if ((place & 3) == 0) texel = texelOf(${sampler}, first + (place >> 2));`,
      `stored = place < ${channels} ? 0.0 : texel.x;`,
      "texel = texel.yzwx;",
      "place++;",
      ...termLines("w0", channel, "stored"),
    );
  }
  return [...lines, "}".repeat(dimension)];
}

/**
 * Declares the channels `c0`, `c1`, … of the patch `index` at the point `at`, as dual numbers along the two
 * `directions`; `broken` if they are not finite; `base`, the size of the first node's coefficients; and `spread`,
 * that of the others, which are stored as differences from it.
 */
export function channelsGlsl(polynomial: Polynomial): string {
  const { sampler, type, degree, channels } = polynomial;
  const stride = patchStride(lagrangeBasis(type, degree).size, channels);
  const firstNode = (channel: number): string =>
    `${channel < 4 ? "t0" : `texelOf(${sampler}, first + ${channel >> 2})`}.${"xyzw"[channel & 3]}`;
  return [
    `int first = index * ${stride / 4};`,
    `vec4 t0 = texelOf(${sampler}, first);`,
    `bool broken = t0.x > ${float(NOT_FINITE / 2)};`,
    "if (broken) t0.x = 0.0;",
    "float base = 0.0, spread = 0.0;",
    ...indices(channels).map((channel) => `vec3 c${channel} = vec3(0.0);`),
    ...factorLines(polynomial),
    ...(stride > MAX_UNROLLED ? loopedSum(polynomial) : unrolledSum(polynomial)),
    // The shapes sum to 1. The first node comes last, which keeps the digits of a nearly flat field.
    ...indices(channels).flatMap((channel) => [
      `c${channel}.x += ${firstNode(channel)};`,
      `base = max(base, abs(${firstNode(channel)}));`,
    ]),
  ].join("\n");
}

/** The eigenvalue of a rank from the channels of a symmetric matrix, as `reduceChannels` finds it. */
function principalGlsl(rank: number, channels: number): string {
  if (channels === 3) return `return 0.5 * (c0 + c2) ${rank === 0 ? "+" : "-"} length(vec2(0.5 * (c0 - c2), c1));`;
  return /* glsl */ `
    float mean = (c0 + c2 + c5) / 3.0;
    mat3 deviator = mat3(c0 - mean, c1, c3, c1, c2 - mean, c4, c3, c4, c5 - mean);
    float radius = sqrt((dot(deviator[0], deviator[0]) + dot(deviator[1], deviator[1]) + dot(deviator[2], deviator[2])) / 6.0);
    float cosine = clamp(0.5 * determinant(deviator / max(radius, 1e-18)), -1.0, 1.0);
    return mean + 2.0 * radius * cos(acos(cosine) / 3.0 - ${float((2 * Math.PI * rank) / 3)});`;
}

/** Defines `reduced`, which makes one dual number of the channels. */
export function reduceGlsl(reduce: ChannelReduction, channels: number): string {
  const each = (write: (name: string) => string, separator: string = ", "): string =>
    indices(channels)
      .map((channel) => write(`c${channel}`))
      .join(separator);
  const head = `vec3 reduced(${each((name) => `vec3 ${name}`)})`;
  if (reduce === "identity") return `${head} { return c0; }`;
  if (reduce === "norm") {
    return /* glsl */ `${head} {
      vec3 squares = ${each((name) => `${name}.x * ${name}`, " + ")};
      float norm = sqrt(squares.x);
      return vec3(norm, squares.yz / max(norm, 1e-30));
    }`;
  }
  // Central differences, since an eigenvalue has no derivative where it is double.
  const difference = (along: string): string =>
    ["+", "-"].map((sign) => `principal(${each((name) => `${name}.x ${sign} 0.5 * ${name}.${along}`)})`).join(" - ");
  return /* glsl */ `
    float principal(${each((name) => `float ${name}`)}) {
      ${principalGlsl(Number(reduce.at(-1)) - 1, channels)}
    }

    ${head} {
      return vec3(principal(${each((name) => `${name}.x`)}), ${difference("y")}, ${difference("z")});
    }`;
}
