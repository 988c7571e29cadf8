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
  const arbitrary = ({ flag, type, default: fallback }) => {
    if (flag === "-proj") return fc.constantFrom("", "P2", "lumped");
    const [min, max] = type.limits ?? [-1e9, 1e9];
    const number = fc.integer({ min: Math.ceil(Math.max(min, -1e9)), max: Math.min(max, 1e9) });
    if (type.kind === "toggle") return fc.boolean();
    if (type.kind === "number") return fallback === null ? fc.option(number) : number;
    if (type.kind === "vector") return fc.tuple(number, number, fc.constant(0.25));
    if (type.kind === "numbers") return fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 3 });
    if (type.kind === "names") return fc.uniqueArray(type.fixed ? fc.constantFrom(...type.fixed) : fc.string());
    return type.fixed ? fc.constantFrom(...type.fixed) : fc.string();
  };
  const recordOf = (keys) =>
    fc.record(Object.fromEntries(keys.map((key) => [key, arbitrary(OPTIONS[key])])), { requiredKeys: [] });
  // In a further layer, an implied switch that is not chosen would come back as chosen.
  const implied = { iso: fc.boolean(), cut: fc.boolean(), elevation: fc.boolean(), streamlines: fc.boolean() };
  const layer = fc
    .tuple(recordOf(OPTION_KEYS.filter((key) => !OPTIONS[key].isShared)), fc.record(implied))
    .map(([own, switches]) => ({ ...own, ...switches }));
  const views = fc
    .tuple(recordOf(OPTION_KEYS.filter((key) => key !== "layers" && key !== "file")), fc.array(layer, { maxLength: 2 }))
    .map(([first, layers]) => ({ ...first, layers }));
  const property = fc.property(views, views, (chosen, opening) => {
    const base = { ...DEFAULT_VIEW, ...opening };
    const view = { ...base, ...chosen };
    expect({ ...base, ...parseViewFlags(formatViewFlags(view, base)) }).toEqual(view);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
