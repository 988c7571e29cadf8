import fc from "fast-check";
import { expect, test } from "vitest";
import { formatViewFlags, parseViewFlags } from "./flags.ts";
import { DEFAULT_VIEW, OPTION_KEYS, OPTIONS } from "./options.ts";

test("Rheolef's flags mean what they mean there", () => {
  expect(
    parseViewFlags(
      "-gray -nofill -n-iso 20 -iso -0.5 -origin 1 2 -normal 0 -1 0 -proj -umax 1e-3 -label 'a b' -noshowlabel",
    ),
  ).toEqual({
    colourMap: "gray",
    fill: false,
    isolines: 20,
    iso: true,
    isoValue: -0.5,
    origin: [1, 2, 0],
    normal: [0, -1, 0],
    projection: "P1",
    max: 0.001,
    label: "a b",
    showLabels: false,
  });
});

test.each([
  ["-elevaton", 'Did you mean "-elevation"?'],
  ["-n-iso many", "-n-iso needs a whole number from 0 to 1000."],
  ["-normal 0 0 0", "cannot be zero"],
  ["-colormap jet", "The choices are"],
])("%s is refused", (flags, message) => {
  expect(() => parseViewFlags(flags)).toThrow(message);
});

test("every view can be written as flags and read back", () => {
  const arbitrary = ({ type, default: fallback }) => {
    const [min, max] = type.limits ?? [-1e9, 1e9];
    const number = fc.integer({ min: Math.ceil(Math.max(min, -1e9)), max: Math.min(max, 1e9) });
    if (type.kind === "toggle") return fc.boolean();
    if (type.kind === "number") return fallback === null ? fc.option(number) : number;
    if (type.kind === "vector") return fc.tuple(number, number, fc.constant(0.25));
    return type.fixed ? fc.constantFrom(...type.fixed) : fc.string();
  };
  const views = fc.record(Object.fromEntries(OPTION_KEYS.map((key) => [key, arbitrary(OPTIONS[key])])), {
    requiredKeys: [],
  });
  const property = fc.property(views, views, (chosen, opening) => {
    const base = { ...DEFAULT_VIEW, ...opening };
    const view = { ...base, ...chosen };
    expect({ ...base, ...parseViewFlags(formatViewFlags(view, base)) }).toEqual(view);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
