import { runText } from "./problems.ts";

/** Runs a problem, in which `load` gives `mesh`, and keeps every value of every report and every frame. */
export async function follow(text, { mesh, ...host } = {}) {
  const [histories, frames] = [{}, []];
  const report = (name, value) => {
    histories[name] = [...(histories[name] ?? []), value];
  };
  const loading = mesh && { load: async () => ({ kind: "mesh", mesh }) };
  const result = await runText(text, { report, record: (frame) => void frames.push(frame), ...loading, ...host });
  return { ...result, histories, frames };
}

/** The opening of a problem: a mesh `omega`, and on it the spaces `V` of scalars and `W` of vectors. */
export function spaces(mesh, degree) {
  return `omega = ${mesh}\nV = space(omega, "P${degree}d")\nW = space(omega, "P${degree}d", "vector")\n`;
}

export function drift(values) {
  return Math.max(...values) - Math.min(...values);
}
