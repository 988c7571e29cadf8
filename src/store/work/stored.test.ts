import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Task } from "../../core/base/task.ts";
import { FITTED_CAMERA } from "../../core/scene/camera.ts";
import { parseViewFlags } from "../../core/scene/flags.ts";
import { DEFAULT_VIEW } from "../../core/scene/options.ts";
import { withPresentDefaults } from "./first-defaults.ts";
import { fragmentOf, workInFragment } from "./link.ts";
import { projectFile, workInProject } from "./project.ts";
import { deserializeViewpoint, serializeViewpoint } from "./stored-view.ts";

const LINK = readFileSync("fixtures/stored/version-1.link", "utf8").trim();
const { snapshot } = await workInFragment(LINK);

const linkOf = (data) =>
  `#v1.${deflateSync(typeof data === "string" ? data : JSON.stringify(data)).toString("base64url")}`;

async function textsOf({ contents }) {
  return Object.fromEntries(
    await Promise.all([...contents].map(async ([path, { blob }]) => [path, await blob.text()])),
  );
}

function workWith(texts) {
  const files = Object.keys(texts).map((path) => ({ path }));
  const contents = new Map(Object.entries(texts).map(([path, text]) => [path, { blob: new Blob([text]) }]));
  return { snapshot: { ...snapshot, files, problem: { path: "ν.wf", text: "# \0 😀\r\n" } }, contents };
}

describe("a link", () => {
  test("gives back its text and files", async () => {
    const texts = { "a.geo": "one\0two", "empty.field": "", "é/b.field": "three" };
    const work = await workInFragment(await fragmentOf(workWith(texts)));
    expect(await textsOf(work)).toEqual(texts);
    expect(work.snapshot.problem).toEqual({ path: "ν.wf", text: "# \0 😀\r\n" });
  });

  test("survives wrapping and the end of a sentence", async () => {
    const mailed = `${LINK.slice(0, 60)}%0D%0A%20${LINK.slice(60)}).`;
    expect((await workInFragment(mailed)).snapshot).toEqual(snapshot);
  });

  test("is refused if it is cut or changed anywhere", async () => {
    for (let at = 5; at < LINK.length - 2; at += 29) {
      await expect(workInFragment(LINK.slice(0, at))).rejects.toThrow("cut short");
      const changed = LINK.slice(0, at) + (LINK[at] === "A" ? "g" : "A") + LINK.slice(at + 1);
      await expect(workInFragment(changed)).rejects.toThrow("damaged");
    }
  });

  test.each([
    ["#v2.abc", "later version"],
    [linkOf({ version: 2 }), "later version"],
    [linkOf("null"), "its content is missing or wrong"],
    [linkOf("{"), "no valid JSON"],
    [linkOf({ ...snapshot, files: [], view: { ...snapshot.view, frame: -1 } }), "its view.frame is missing or wrong"],
    [linkOf({ ...snapshot, files: [{ path: "a.geo", size: 9 }] }), "a file in it is cut short"],
    [linkOf(" ".repeat(2 ** 24 + 1)), "more than 16 MB"],
  ])("names what is wrong with it (%#)", async (link, cause) => {
    await expect(workInFragment(link)).rejects.toThrow(cause);
  });
});

test("the link and the project file of version 1 hold the same work", async () => {
  const members = Object.entries(unzipSync(readFileSync("fixtures/stored/version-1.weakform")));
  const files = members.map(([path, bytes]) => ({ path, blob: new Blob([bytes]) }));
  const [project, link] = [await workInProject(files[0], files), await workInFragment(LINK)];
  expect(link.snapshot.namedViews.map(({ name }) => name)).toEqual(["The data", "Raised"]);
  expect({ ...project.snapshot, files: [] }).toEqual({ ...link.snapshot, files: [] });
  expect(Object.keys(await textsOf(link))).toEqual(["grid.geo", "w.field"]);
  expect(await textsOf(project)).toEqual(await textsOf(link));
});

test("a project file gives back files of any name, and unpacks inside its folder", async () => {
  const texts = { "../up.geo": "1", ".hidden": "2", "A.geo": "3", "a.geo": "4", "C:\\x\\y.geo": "5", empty: "" };
  const members = unzipSync(new Uint8Array(await (await projectFile(workWith(texts), new Task())).arrayBuffer()));
  const files = Object.entries(members).map(([name, bytes]) => ({ path: `p/${name}`, blob: new Blob([bytes]) }));
  expect(Object.keys(members).filter((name) => /(^|\/)\.|[:\\]/.test(name))).toEqual([]);
  expect(await textsOf(await workInProject(files[0], files))).toEqual(texts);
});

describe("a stored view", () => {
  const rest = {
    activePane: 0,
    camera: FITTED_CAMERA,
    probes: [],
    line: [],
    frame: 2,
    isPlaying: true,
    settings: { n: 3 },
  };

  test("keeps every option, and goes to the problem that is opened with it", () => {
    const panes = [{ item: "problem 1:frames", views: { "problem 1:frames": DEFAULT_VIEW, "problem 11:frames": {} } }];
    const stored = JSON.parse(JSON.stringify(serializeViewpoint({ ...rest, panes }, "problem 1")));
    expect(deserializeViewpoint(stored, "problem 7", new Set())).toEqual({
      ...rest,
      panes: [{ item: "problem 7:frames", views: { "problem 7:frames": DEFAULT_VIEW } }],
    });
  });

  test("keeps its layers", () => {
    const view = parseViewFlags("-deform-by u -hide a -layer other.field -isovalues 1 2 -layer -mark u -tubes");
    const panes = [{ item: "file:a", views: { "file:a": view } }];
    const stored = JSON.parse(JSON.stringify(serializeViewpoint({ ...rest, panes }, undefined)));
    expect(stored.panes[0].options["file:a"]["-layer"][0]).toEqual({
      "-file": "other.field",
      "-iso": true,
      "-isovalues": [1, 2],
    });
    expect(deserializeViewpoint(stored, undefined, new Set()).panes).toEqual(panes);
  });

  test("of the first defaults looks as it did: in space, in a colour map, and opaque but for a volume", () => {
    const options = { "file:b": { "-opacity": 0.2 }, "file:c": { "-opacity": 0.2, "-volume": true } };
    const old = { ...snapshot, view: { ...snapshot.view, panes: [{ item: "file:a", options }] } };
    const { views } = deserializeViewpoint(withPresentDefaults(old).view, undefined, new Set()).panes[0];
    const plain = { faceOn: false, categories: false, shells: false };
    expect(views).toEqual({ "file:a": plain, "file:b": plain, "file:c": { ...plain, opacity: 0.2, volume: true } });
    expect(withPresentDefaults({ ...old, defaults: 2 }).view).toBe(old.view);
  });

  test.each([
    ["-volume -opacity 0.3", { "-volume": false }, 1],
    ["-opacity 0.3", {}, 1],
    ["-volume -opacity 0.3", {}, undefined],
  ])("of the first defaults, with %j in its problem and the options %j, has the opacity %j", (flags, own, opacity) => {
    const panes = [{ item: "result:u", options: { "result:u": own, "file:a": { "-volume": false } } }];
    const problem = { path: "a.wf", text: `show u "${flags}"` };
    const { view } = withPresentDefaults({ ...snapshot, problem, view: { ...snapshot.view, panes } });
    const { views } = deserializeViewpoint(view, "problem 1", new Set()).panes[0];
    expect([views["problem 1:u"].opacity, views["file:a"].opacity]).toEqual([opacity, undefined]);
  });

  test("leaves out what no flag would accept, and names it", () => {
    const wrong = { "-n-iso": 1e9, "-colormap": "x", "-normal": [0, 0, 0], "-cut": "yes", "-scale": null, "-new": 1 };
    const panes = [{ item: "file:a", options: { "file:a": { ...wrong, "-edges": true } } }];
    const refused = new Set();
    const live = deserializeViewpoint({ ...snapshot.view, panes }, undefined, refused);
    expect(live.panes[0].views).toEqual({ "file:a": { edges: true } });
    expect([...refused]).toEqual(Object.keys(wrong));
  });
});
