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

test.each(["a = sin(", "a = [1,", "solve u in V for v {\n  integrate(u*v", "f(a, b = (((", 'a = "'])(
  "a file is found on the line after %s",
  (start) => expect(loadsOf(`${start}\nomega = load("a.geo")\nshow omega`).names).toEqual(["a.geo"]),
);
