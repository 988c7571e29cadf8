import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../e2e/support/server.ts";
import { runCommand } from "../../test-support/command.ts";
import { expectSubset } from "../../test-support/expectations.ts";
import { fixture } from "../../test-support/files.ts";

const scratch = mkdtempSync(join(tmpdir(), "weakform-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const weakform = (...words) => runCommand(words);

describe("weakform info", () => {
  test.each(JSON.parse(fixture("answers.json")))(
    "agrees with Rheolef on $file",
    async ({ file, flags, expected, tolerances }) => {
      expectSubset(
        JSON.parse((await weakform("info", `fixtures/rheolef/${file}`, "--json", ...flags)).out),
        expected,
        tolerances,
      );
    },
  );

  test("prints readable text, and finds a file without its suffix", async () => {
    const { out } = await weakform("info", "square", "-Ifixtures/rheolef");
    expect(out).toMatch(/cells +32 triangles/);
    expect(out).toMatch(/west +dimension 2 +16 elements +measure 0.5/);
  });

  test.each([
    [["info", "absent.geo"], "absent.geo: There is no such file."],
    [["info", "fixtures/rheolef/heat.branch", "--frme", "1"], 'Did you mean "--frame"?'],
    [["info", "fixtures/rheolef/heat.branch", "--at", "7,7"], "is outside the mesh"],
    [["run", "public/gallery/heat.wf", "--set", "step=3"], 'Did you mean "steps"?'],
    [["run", "public/gallery/heat.wf", "--set", "nu=fast"], 'heat.wf:5:1: The param nu needs a number, not "fast".'],
  ])("%j fails with a sentence", async (words, sentence) => {
    expect(await weakform(...words)).toEqual({ status: 1, out: "", err: expect.stringContaining(sentence) });
  });
});

test("weakform run --out saves results that open, and that can be run again", async () => {
  const out = join(scratch, "out");
  const first = JSON.parse(
    (await weakform("run", "public/gallery/heat.wf", "--set", "steps=5", "--json", "--out", out)).out,
  );
  expect(readdirSync(out).sort()).toEqual(["heat-mesh.geo", "heat.branch", "u.field"]);
  expectSubset(JSON.parse((await weakform("info", join(out, "heat.branch"), "--json")).out), {
    values: [0, 0.2, 0.4, 0.6, 0.8, 1],
  });
  expect(JSON.parse((await weakform("run", join(out, "u.field"), "--json")).out)).toMatchObject({
    frames: 6,
    reports: first.reports,
  });
});

describe("the server", () => {
  function request(url, path, headers = {}) {
    return new Promise((resolve, reject) => {
      get(url, { path: new URL(url).pathname + path.slice(1), headers }, async (response) =>
        resolve({ status: response.statusCode, body: (await response.toArray()).join("") }),
      ).on("error", reject);
    });
  }

  async function serving(...files) {
    const server = await startServer(...files);
    onTestFinished(server.stop);
    return server.url;
  }

  test("offers the given files and the meshes that they name, and nothing else", async () => {
    const url = await serving("fixtures/rheolef/adapt.branch");
    const files = JSON.parse((await request(url, "/files.json")).body);
    expect(files.map(({ path }) => path)).toEqual(["adapt.branch", "tiny.geo", "free-t.geo", "mix-tq.geo"]);
    expect((await request(url, `/${files[1].url}`)).body).toBe(String(fixture("tiny.geo")));
    for (const path of [
      "/files/4",
      "/../cli/weakform.js",
      "/%2e%2e/%2e%2e/package.json",
      "/fixtures/rheolef/square.geo",
      "/assets/",
    ]) {
      expect((await request(url, path)).status).toBe(404);
    }
  });

  test("does not let a problem name a file that is not a mesh or a field", async () => {
    writeFileSync(join(scratch, "diary.txt"), "private");
    writeFileSync(join(scratch, "nosy.wf"), 'a = load("diary.txt")\nb = load("tiny")\n');
    cpSync("fixtures/rheolef/tiny.geo", join(scratch, "tiny.geo"));
    const files = JSON.parse((await request(await serving(join(scratch, "nosy.wf")), "/files.json")).body);
    expect(files.map(({ path }) => path)).toEqual(["nosy.wf", "tiny.geo"]);
  });

  test("offers the frames of a collection, but no other file that it names", async () => {
    cpSync("fixtures/foreign/mix-t-ascii.vtu", join(scratch, "frame.vtu"));
    writeFileSync(join(scratch, "secret.txt"), "private");
    const rows = ["frame.vtu", "secret.txt"].map((file, time) => `<DataSet timestep="${time}" file="${file}"/>`);
    writeFileSync(
      join(scratch, "a.pvd"),
      `<VTKFile type="Collection"><Collection>${rows.join("")}</Collection></VTKFile>`,
    );
    const files = JSON.parse((await request(await serving(join(scratch, "a.pvd")), "/files.json")).body);
    expect(files.map(({ path }) => path)).toEqual(["a.pvd", "frame.vtu"]);
  });

  test("answers no other site", async () => {
    const url = await serving("fixtures/rheolef/tiny.geo");
    for (const headers of [
      { host: "other.example" },
      { origin: "https://other.example" },
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site" },
    ]) {
      expect((await request(url, "/files/0", headers)).status).toBe(403);
    }
  });
});
