import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, runCommand, scratchFolder } from "../../../test-support/command.ts";
import { fixture } from "../../../test-support/files.ts";
import { parseArguments, usage } from "../command.ts";
import { SUBCOMMANDS } from "../subcommands.ts";

const RHEOLEF = resolve("fixtures/rheolef");

function tokens(text) {
  return text.split(/[\s,(){};]+/).map((word) => (word !== "" && Number.isFinite(Number(word)) ? Number(word) : word));
}

test.each(JSON.parse(fixture("commands.json")))("$command prints what Rheolef prints", async ({ command, output }) => {
  const { out, status } = await runCommand(command.split(" "), { cwd: RHEOLEF });
  // Rheolef gives bamg six digits only.
  const digits = command.includes("-bamg-bb") ? 4 : 8;
  const expected = tokens(output.trim()).map((token) =>
    Number.isInteger(token) || typeof token === "string" ? token : expect.closeTo(token, digits),
  );
  expect([status, ...tokens(out.trim())]).toEqual([0, ...expected]);
});

test.each([...SUBCOMMANDS.keys()])("%s has its help, and names the nearest flag", async (name) => {
  const { command } = await SUBCOMMANDS.get(name).load();
  expect(usage(command)).toMatch(new RegExp(`^Usage: weakform ${name} .*--help`, "s"));
  expect(() => parseArguments(command, ["--hlep"])).toThrow('Did you mean "--help"?');
  expect(() => parseArguments(command, ["-frobnicate"])).toThrow(/Unknown flag "-frobnicate". The nearest is "-/);
});

test("a value that may be left out does not swallow the file", async () => {
  const { command } = await SUBCOMMANDS.get("field").load();
  for (const flag of ["-proj", "-iso", "-round", "-origin 1 -2", "-resolution 800", "-noclean -gnuplot"]) {
    expect(parseArguments(command, [...flag.split(" "), "u", "-"]).operands).toEqual(["u", "-"]);
  }
});

test("a cut from a pipe saves its mesh under -name, and overwrites no other", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "line-cut.geo"), "precious");
  const options = { cwd, input: fixture("heat.branch"), env: { RHEOPATH: RHEOLEF } };
  const { out } = await runCommand(
    "field - -mark u -name line -cut -origin 0 0.3 -normal 0 1 -text".split(" "),
    options,
  );
  const info = JSON.parse((await runCommand(["info", "-", "--json"], { cwd, input: out })).out);
  expect(info.mesh).toMatchObject({ dimension: 1, measure: expect.closeTo(1, 12) });
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, "line-cut.geo"), "utf8")]).toEqual([
    ["line-cut-2.geo", "line-cut.geo"],
    "precious",
  ]);
});

test("a branch goes to VTK and comes back with its times, and a failure leaves no file", async () => {
  const cwd = scratchFolder();
  await runCommand(["branch", "heat", `-I${RHEOLEF}`, "-vtk"], { cwd });
  const contents = JSON.parse(fixture("commands.json")).find(({ command }) => command.includes("-toc")).output;
  expect((await runCommand(["branch", "heat-*.vtk", "-toc"], { cwd })).out).toBe(contents);

  const empty = join(cwd, "empty");
  mkdirSync(empty);
  const input = String(fixture("heat.branch")).replace(/\S+\s*$/, "oops\n");
  const { status, err } = await runCommand(["branch", "-", "-I", RHEOLEF, "-pvd"], { cwd: empty, input });
  expect([status, err, readdirSync(empty)]).toEqual([1, expect.stringMatching(/^standard input:\d+: .*"oops"/), []]);
  const astray = await runCommand(["branch", "heat", `-I${RHEOLEF}`, "-vtk", "-name", "nowhere/u"], { cwd: empty });
  expect([astray.status, astray.err]).toEqual([1, expect.stringMatching(/its folder does not exist/)]);
});

test("a field finds the mesh that a browser has renamed, and says so", async () => {
  const cwd = scratchFolder();
  cpSync(`${RHEOLEF}/mix-t.geo`, join(cwd, "mix-t (1).geo"));
  const { out, err } = await runCommand(["field", "-", "-get-geo"], { cwd, input: fixture("mix-t-P0.field") });
  expect([out, err]).toEqual(["mix-t\n", expect.stringContaining("mix-t (1).geo is taken for it")]);
});

test("a flat picture is written as SVG without any browser", async () => {
  const cwd = scratchFolder();
  const words = [
    "branch",
    `${RHEOLEF}/heat.branch`,
    ..."-extract 3 -label <T> -image-format svg -resolution 500 400".split(" "),
  ];
  expect((await runCommand(words, { cwd, env: { CHROME_PATH: "absent" } })).status).toBe(0);
  expect(readFileSync(join(cwd, "heat.svg"), "utf8")).toMatch(/width="500" height="400".*&#60;T&#62;.*t = 0.375/s);
  const failed = await runCommand(words.with(7, "png"), { cwd, env: { CHROME_PATH: "absent" } });
  expect([failed.status, failed.err, readdirSync(cwd)]).toEqual([
    1,
    expect.stringContaining("could not be started"),
    ["heat.svg"],
  ]);
});

test("a closed pipe is quiet", async () => {
  const child = spawn(process.execPath, [COMMAND, "mkgeo_grid", "-t", "150"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect([errors, status]).toEqual([[], 0]);
});
