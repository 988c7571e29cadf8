import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { blobSource } from "./bytes/source.ts";
import { parseTable, readIfTable, readTable } from "./convergence-table.ts";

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
  "#h,drag\n0.5,1.25\n#0.3,1.4\n### 0.4,1.3\n0.25,1.5\n#TODO!\n########",
  "#H/L CD\n#CFL 0.5\n### 3 levels\n0.5 1.25\n#N/A means that a run failed\n0.25 1.5",
  "10:30\n2h,inf\n0.5,1.25 # was #N/A\n0.25,1.5",
  "\\begin{tabular}{@{}ll@{}}\n\\cmidrule(lr){1-2}\n0.5&1.25\\\\\n\\hline\\hline\n0.25&1.5\n\\end{tabular}",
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
  ["h,f\n#REF!,1\n#REF!,2", 2, '"#REF!"'],
  ["h,f\n1,2\n#DIV/0!,\n4,5", 3, '"#DIV/0!"'],
  ["1 2\n#DIV/0! 3 the run failed\n4 5", 2, '"#DIV/0!"'],
  ["level,h,f\n1,0.5,#N/A\n2,0.25,#N/A", 2, '"#N/A"'],
  ["h,f\nnan,nan\n2,3\n4,5", 2, '"nan"'],
  ["h,f\n0.5;1.5\n2,3\n4,5", 2, '"0.5;1.5"'],
  ["h,f\n0.5 m,1.5 N\n2,3\n4,5", 2, '"0.5 m"'],
  ["| h | f |\n| **1** | **1.5** |\n| 2 | 3 |\n| 4 | 5 |", 2, '"**1**"'],
  ["1&2\\\\\n\\textbf{2}&\\textbf{3}\\\\\n4&5", 2, "textbf"],
])("%j is refused", (text, line, message) => {
  expect(() => parseTable(text)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), place: line ? { line } : {} }),
  );
});

const ERROR_VALUES =
  "#DIV/0! #N/A #VALUE! #REF! #NUM! #NAME? #NULL! #### #WERT! #NV #¡DIV/0! #¿NOMBRE? #N/B #ДЕЛ/0! #Н/Д #YOK Err:502";

test.each(ERROR_VALUES.split(" "))("a row with %s is named, wherever it is", (value) => {
  for (const separator of [",", ";", "\t", " ", ", "]) {
    for (const row of [0, 1, 3]) {
      for (const faulty of [
        [value, 7],
        [0.3, value],
        [value, value],
      ]) {
        const rows = [0.8, 0.4, 0.2].map((spacing) => [spacing, 1]).toSpliced(row, 0, faulty);
        const text = [["h", "drag"], ...rows].map((cells) => cells.join(separator)).join("\n");
        expect(() => parseTable(text), text).toThrow(
          expect.objectContaining({ message: expect.stringContaining(`"${value}"`), place: { line: row + 2 } }),
        );
      }
    }
  }
});

const fileOf = (content) => blobSource(new Blob([content]));

test("a file is never read in part", async () => {
  await expect(readTable(fileOf(`1 2\n2 3\n${"\n".repeat(2 ** 20)}4 5\n`))).rejects.toThrow(/limit is 1 MB/);
  await expect(readTable(fileOf(gzipSync("1 2\n2 3\n4 5\n", { level: 0 }).subarray(0, -12)))).rejects.toThrow(/gzip/);
});

test("a title does not make a table pass for a mesh, nor a damaged mesh for a table", async () => {
  expect((await readIfTable(fileOf("mesh\n# vtk DataFile of run 3\n4 1.5\n2 1.25\n"))).values).toEqual([1.5, 1.25]);
  expect(await readIfTable(fileOf("mesh\n4\nhaeder\n nodes 2\n0 0\n1 0\ne 0 1\n"))).toBeUndefined();
});
