import { expect, test, vi } from "vitest";
import { parseViewFlags } from "../core/scene/flags.ts";
import { DEFAULT_VIEW } from "../core/scene/options.ts";

vi.stubGlobal("matchMedia", () => ({ matches: false }));
const { activePane, EMPTY_PANE, NO_WORK, studio, update, viewOptionsOf } = await import("./state.ts");
const { removeLayersOfFile } = await import("./closed-layers.ts");
const { removeLayer } = await import("./layers.ts");
const { choiceOf, pairingsFor } = await import("./pairings.ts");

const ID = "file:a.field";
const chosen = () => viewOptionsOf(activePane(studio()));
const panesWith = (flags) => [{ ...EMPTY_PANE, item: ID, views: { [ID]: parseViewFlags(flags) } }];

function itemWith(vector, ...scalars) {
  const fields = [...scalars.map((mark) => ({ mark, valued: "scalar" })), { mark: vector, valued: "vector" }];
  return { id: ID, name: "a.field", kind: "field", fields, marks: fields.map(({ mark }) => mark), missing: [] };
}

test("a hidden first layer is shown once it is alone", () => {
  update({ ...NO_WORK, panes: panesWith("-novisible -layer -layer") });
  removeLayer(2);
  expect(chosen().visible).toBe(false);
  removeLayer(1);
  expect(chosen()).toEqual({ layers: [] });
});

test("the layers of a closed file leave the view and the steps of undo", () => {
  const panes = panesWith("-edges -layer b.field -layer c.field -layer data/b.field -layer absent.field");
  update({ ...NO_WORK, panes, past: [{ panes }] });
  const files = ["a.field", "data/b.field", "c.field"].map((path) => ({ path }));
  removeLayersOfFile("file:data/b.field", files);
  const expected = parseViewFlags("-edges -layer c.field -layer absent.field");
  expect([chosen(), studio().past[0].panes[0].views[ID]]).toEqual([expected, expected]);
});

test.each([
  ["u", ["p"], ["Streamlines of u"]],
  ["velocity", ["T"], ["Streamlines of velocity"]],
  ["u", ["stress"], ["Deform by u"]],
  ["displacement", ["pressure"], ["Deform by displacement"]],
  ["u", ["T"], ["Deform by u", "Streamlines of u"]],
])("the vector %s beside %j has the buttons %j", (vector, scalars, expected) => {
  const item = itemWith(vector, ...scalars);
  const subject = { item: ID, dimension: 2, mapDimension: 2, isFirstLayer: true, displacements: [vector] };
  const view = { ...DEFAULT_VIEW, mark: scalars[0] };
  const pairings = pairingsFor({ subject, view, layers: [{ subject, view }] }, [item]);
  expect(pairings.filter(({ isCommon }) => isCommon).map(({ label }) => label)).toEqual(expected);
  expect(pairings.map(({ label }) => label)).toContain(`Deform by ${vector}`);
});

test("a layer of a file's only field names no empty mark", () => {
  const item = itemWith("");
  expect(choiceOf(item, item, [item], "")).toStrictEqual({});
});
