import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../test-support/command.ts";

const LOCK = JSON.parse(readFileSync("package-lock.json", "utf8"));

/** Runs the script as if on another Node. It prints the commands that it would have run. */
function install(cwd, { node = "20.19.0", platform = "linux", arch = "x64" } = {}) {
  const script = `
    const facts = ${JSON.stringify({ version: `v${node}`, versions: { node }, platform, arch })};
    for (const [key, value] of Object.entries(facts)) Object.defineProperty(process, key, { value });
    require("node:child_process").execSync = (command) => console.log(command);
    require(${JSON.stringify(resolve("tools/install.cjs"))});`;
  const env = { ...process.env, npm_command: "start" };
  return spawnSync(process.execPath, ["--eval", script], { cwd, env, encoding: "utf8" });
}

function checkout() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  writeFileSync(join(folder, "package-lock.json"), "{}");
  return folder;
}

test.each(["18.20.5", "20.18.3", "21.7.3", "22.11.0"])("Node %s is refused before anything is installed", (node) => {
  const folder = checkout();
  const { status, stdout, stderr } = install(folder, { node });
  expect([status, stdout, existsSync(join(folder, "node_modules/.installed"))]).toEqual([1, "", false]);
  expect(stderr).toBe(`Weakform needs Node 20.19 or a later 20.x, or Node 22.12 or later, but this is v${node}.\n`);
});

test("the packages are installed again when Node, the system or the processor changes, and only then", () => {
  const folder = checkout();
  const changes = [
    { node: "20.19.0" },
    { node: "22.12.0" },
    { node: "24.0.0" },
    { platform: "win32" },
    { arch: "arm64" },
  ];
  const facts = {};
  for (const change of changes) {
    Object.assign(facts, change);
    expect(install(folder, facts).stdout).toMatch(/^npm ci /);
    expect(install(folder, facts)).toMatchObject({ status: 0, stdout: "" });
  }
});

test("the package asks for the Node that the bundler needs", () => {
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(engines.node).toBe(LOCK.packages["node_modules/vite"].engines.node);
});

test("the lock file has the native packages of every system", () => {
  const optional = Object.values(LOCK.packages).flatMap((each) => Object.keys(each.optionalDependencies ?? {}));
  expect(optional).toContain("@biomejs/cli-win32-x64");
  const installed = Object.keys(LOCK.packages).map((path) => path.split("node_modules/").at(-1));
  expect(optional.filter((name) => !installed.includes(name))).toEqual([]);
});

test("Git for Windows checks the sources out with LF, and the fixtures as they are", () => {
  const cwd = scratchFolder();
  const git = (...words) => execFileSync("git", ["-c", "core.autocrlf=true", ...words], { cwd, stdio: "pipe" });
  const files = { "main.ts": "a\nb\n", "heat.wf": "a\nb\n", "fixtures/mesh.geo": "a\r\nb\n" };
  mkdirSync(join(cwd, "fixtures"));
  writeFileSync(join(cwd, ".gitattributes"), readFileSync(".gitattributes"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  git("init");
  git("add", ".");
  git("checkout-index", "--all", "--prefix=copy/");
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, "copy", name), "utf8")).toBe(text);
});
