import { expect, test } from "vitest";
import { loadsOf } from "./outline.ts";

test.each([
  ['a = load("a.geo")\nif true { b = 2*replay ("b", 1) }', ["a.geo", "b"], false],
  ['a = load(mark = "u", file = "a")', ["a"], false],
  ['a = load( # the mesh\n  "a")', ["a"], false],
  ['# load("a")\nload = 1\nb = "load(x)"\nreload(x) = x\nc = reload("c")', [], false],
  ['a = load("a")\nb = 1 + * 2\nc = load("c")', ["a", "c"], false],
  ['a = load("a")\nb = load("b{n}")', ["a"], true],
  ["a = load(name)", [], true],
])("the problem %j loads %j", (text, names, hasComputedName) => {
  expect(loadsOf(text)).toEqual({ names, hasComputedName });
});

test("a formula loads files too", () => {
  expect(loadsOf('u - load("v.field")', "Formula")).toEqual({ names: ["v.field"], hasComputedName: false });
  expect(loadsOf("", "Formula")).toEqual({ names: [], hasComputedName: false });
});
