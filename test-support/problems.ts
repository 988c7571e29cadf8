import { expect } from "vitest";
import { Task } from "../src/core/base/task.ts";
import { run } from "../src/core/language/run.ts";
import { fixture, openData } from "./files.ts";

export function runText(text, { folder = "public/gallery", session, ...host } = {}) {
  const documents = {};
  const load = (name) => {
    documents[name] ??= openData(fixture(name, folder), { folder, path: name });
    return documents[name];
  };
  return run(text, { task: new Task(), settings: {}, load, ...host }, session);
}

export async function reportsOf(text, settings = {}) {
  return (await runText(text, { settings })).reports;
}

/** The reports, with the warnings and the iterations of the last solve. */
export async function outcomeOf(text) {
  const outcome = { warnings: [], iterations: 0 };
  const warn = (message) => outcome.warnings.push(message);
  const solved = ({ history }) => (outcome.iterations = history.length - 1);
  const { reports } = await runText(text, { warn, solved });
  return { ...reports, ...outcome };
}

/** The report named `value` must have a relative error below the tolerance, and come with no warning. */
export async function expectValue(text, expected, tolerance) {
  const { value, warnings } = await outcomeOf(text);
  expect(warnings).toEqual([]);
  expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);
}

/** The field that a problem shows. */
export async function shownBy(text) {
  return (await runText(text)).shown[0].subject;
}
