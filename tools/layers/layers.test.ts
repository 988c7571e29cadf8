import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import { expect, test } from "vitest";
import { layerViolations } from "./check.ts";

test("every import under src/ keeps to the layers", () => {
  const sources = readdirSync("src", { recursive: true })
    .map((name) => `src/${name.replaceAll(sep, "/")}`)
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.tsx?$/.test(path));
  expect(sources).toContain("src/core/base/errors.ts");
  expect(sources.flatMap((path) => layerViolations(path, readFileSync(path, "utf8")))).toEqual([]);
});

test.each([
  ["kernels", 'import "../core/base/errors.ts";'],
  ["core/mesh", 'import { a } from "../field/field.ts";'],
  ["core/mesh", 'import type { A } from "../field/field.ts";'],
  ["core/mesh", 'type A = import("../field/field.ts").A;'],
  ["core/mesh", 'export * from "../field/field.ts";'],
  ["core/mesh", 'export { a } from "../field/field.ts";'],
  ["core/mesh", 'const load = () => import("../field/field.ts");'],
  ["core/scene", 'import "three/addons/Addons.js";'],
  ["core/formats", 'import "node:fs";'],
  ["session", 'import Worker from "../worker/solver.worker.ts?worker";'],
  ["session", 'import "zustand";'],
  ["worker", 'import "react";'],
  ["store", 'import "three";'],
  ["render", 'import "../ui/App.tsx";'],
  ["ui", 'import "../cli/headers.ts";'],
  ["ui", 'import "node:path";'],
  ["cli", 'import "../worker/protocol.ts";'],
  ["cli", 'import "@react-three/fiber";'],
  ["library", 'import "../store/state.ts";'],
])("%s may not have %s", (folder, code) => {
  expect(layerViolations(`src/${folder}/sample.ts`, `\n${code}`)).toEqual([
    expect.stringContaining(`src/${folder}/sample.ts:2: ${folder} may not import`),
  ]);
});

test.each([
  ["core/mesh", 'import "./mesh.ts"; import "../../kernels/heap.ts"; import "robust-predicates";'],
  ["store", 'import "../worker/protocol.ts"; import "zustand";'],
  ["library", 'import "../cli/headers.ts"; import "../session/files.ts"; import "node:fs";'],
])("%s may have %s", (folder, code) => {
  expect(layerViolations(`src/${folder}/sample.ts`, code)).toEqual([]);
});

test("a folder that is in no layer is reported", () => {
  expect(layerViolations("src/core/new/sample.ts", "")).toEqual([expect.stringContaining("is not in")]);
});
