import { expect, test } from "vitest";
import { parseViewFlags } from "../core/scene/flags.ts";
import { followOpening, mergeLayers, withOrigin } from "./problem-layers.ts";

const layersOf = (...each) => parseViewFlags(each.map((flags) => `-layer ${flags}`).join(" ")).layers ?? [];

test.each([
  ["an untouched option follows", ["-mark q -iso 1 -novisible"], ["-mark q -iso 2"], ["-mark q -iso 2 -novisible"]],
  ["a changed option stays", ["-mark q -iso 7"], ["-mark q -iso 2 -edges"], ["-mark q -iso 7 -edges"]],
  ["an option that the text drops goes", ["-mark q -iso 1 -edges"], ["-mark q"], ["-mark q -edges"]],
  ["another field starts afresh", ["-mark q -iso 1 -umax 3"], ["-mark u -streamlines"], ["-mark u -streamlines"]],
  ["an added layer outlasts the text's", ["-mark q -iso 1", "-mark q -edges"], [], ["-mark q -edges"]],
  ["a removed layer stays away", [], ["-mark q -iso 2", "-mark u"], ["-mark u"]],
  ["the order stays", ["-mark q", "-mark q -iso 1"], ["-mark q -iso 2"], ["-mark q", "-mark q -iso 2"]],
])("when a problem's layers change, %s", (_, chosen, opening, expected) => {
  const base = layersOf("-mark q -iso 1");
  expect(mergeLayers(layersOf(...chosen), base, layersOf(...opening))).toEqual(layersOf(...expected));
});

test("a choice outlasts a slider that passes through it, and a run without its layer", () => {
  const chosen = withOrigin(layersOf("-mark q -iso 2"), undefined, layersOf("-mark q -iso 1"));
  const openings = [layersOf("-mark q -iso 2"), [], layersOf("-mark q -iso 3")];
  expect(openings.reduce(followOpening, chosen)).toEqual(chosen);
});

test("a stored list follows from the first run on", () => {
  const stored = layersOf("-mark q -iso 1 -edges");
  expect(followOpening(stored, layersOf("-mark q -iso 1"))).toBe(stored);
  expect(followOpening(stored, layersOf("-mark q -iso 2"))).toEqual(layersOf("-mark q -iso 2 -edges"));
});
