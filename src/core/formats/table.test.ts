import { expect, test } from "vitest";
import { parseTable } from "./table.ts";

test.each([
  "0.5 1.25\n0.25 1.5\n",
  "h,value\r\n0.5,1.25\r\n0.25,1.5\r\n",
  "sep=;\nPas;Traînée\n0,5;1,25\n0,25;1,5\n;\n",
  '"h","f"\n"0,5","1,25"\n"0,25","1,5"',
  "0,5\t1,25\t\n0,25\t1,5\t",
  "0,5  1,25\n0,25 1,5",
  "0,5, 1,25\n0,25, 1,5",
  "My study\n\n# grid spacing   drag\n  5.0D-01 1.25E+00  # coarse\n  2.5d-1 +1.5\n% the end",
  "| h | f |\n|---|--:|\n| 1/2 | 1.25 |\n| 1/4 | 1.5 |",
  "\\hline\n0.5 & 1.25 \\\\\n0.25 & 1.5 \\\\",
  ",h,f,note\n0,0.5,1.25,coarse run\n1,0.25,1.5,",
  "```\n0.5 1.25\n0.25 1.5\n```",
  "drag,dx (m)\n1.25,.5\n1.5,.25",
])("%j is read", (text) => {
  expect(parseTable(text)).toMatchObject({ meaning: "spacing", settings: [0.5, 0.25], values: [1.25, 1.5] });
});

test("columns are told apart by their numbers, and counts by their header", () => {
  expect(parseTable("0.9705 1\n0.96854 2\n0.96178 4").settings).toEqual([1, 2, 4]);
  expect(parseTable("N;p\n10;−1.001,5\n20;−1.000,5")).toMatchObject({
    meaning: "count",
    name: "p",
    values: [-1001.5, -1000.5],
  });
});

test.each([
  ["", undefined, "empty"],
  ["one\ntwo", undefined, "No line has two numbers"],
  ["h f\n1 2\n2 nan\n4 5", 3, '"nan" is not a finite number'],
  ["1 2\n2\n4 5", 2, "is missing"],
  ["1 2\n2 3\ntotal 5", 3, '"total"'],
  ["h,f\n1,\n2,3\n4,5", 2, "is missing"],
  ["h,f\n1,about 2\n2,3\n4,5", 2, '"about 2"'],
  ["l 2\n2 3\n4 5", 1, '"l"'],
  ["0,5,1,25\n0,25,1,5", 1, "decimal commas"],
])("%j is refused", (text, line, message) => {
  expect(() => parseTable(text)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), place: line ? { line } : {} }),
  );
});
