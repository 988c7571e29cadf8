import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reportsOf } from "../../../test-support/problems.ts";
import { elementOf, namesOfFamily } from "../element/approximation.ts";
import { CELL_TYPES, CELLS } from "../element/cell.ts";
import { FAMILIES } from "../element/families.ts";
import { negatedFlag, SHORTHANDS } from "../scene/flags.ts";
import { OPTION_KEYS, OPTIONS } from "../scene/options.ts";
import { signatureOf } from "./builtins/builtin.ts";
import { BUILTIN_GROUPS, CONSTANTS } from "./builtins/index.ts";

const examples = ["language", "tutorial", "conservation-laws", "meshing", "verification", "solvers"].flatMap((page) =>
  [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/```wf\n(.*?)```/gs)].map(([, text], index) => ({
    page,
    index,
    text,
  })),
);

test.each(examples)("example $index of the $page runs, and reports what its comments say", async ({ text }) => {
  const reports = await reportsOf(text);
  const stated = [...text.matchAll(/report (\w+) = .*# (-?\d+\.?(\d*))$/gm)];
  expect(Object.keys(reports)).toEqual(stated.map(([, name]) => name));
  for (const [, name, value, decimals] of stated)
    expect(reports[name], name).toBeCloseTo(Number(value), decimals.length || 9);
});

const table = (heading, columns, rows) =>
  `\n## ${heading}\n\n${[columns, columns.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join("")}`;

test("the page of built-ins is that of the language's own table", async () => {
  const groups = Object.entries(BUILTIN_GROUPS).map(([heading, builtins]) =>
    table(
      heading,
      ["Function", "Gives"],
      builtins.map((builtin) => [`\`${signatureOf(builtin)}\``, builtin.help]),
    ),
  );
  const constants = table(
    "Constants",
    ["Name", "Is"],
    CONSTANTS.map(({ name, help }) => [`\`${name}\``, help]),
  );
  const opening =
    "# Built-ins\n\nThe functions of the [problem language](language.md). An argument with `?` or a default may be left out.\nThis page is generated from `src/core/language/builtins/`.\n";
  await expect(opening + groups.join("") + constants).toMatchFileSnapshot("../../../docs/builtins.md");
});

test("the page of view options is that of the options table", async () => {
  const options = OPTION_KEYS.map((key) => OPTIONS[key]);
  const usage = ({ flag, type, default: isOn }) =>
    type.kind === "toggle" || type.kind === "layers"
      ? `\`${flag}\`${isOn === true ? ` (the default), \`${negatedFlag(flag)}\`` : ""}`
      : `\`${flag} ${{ number: "N", numbers: "N…", vector: "X Y Z" }[type.kind] ?? "NAME"}\``;
  const groups = [...new Set(options.map(({ group }) => group))].map((heading) =>
    table(
      heading,
      ["Flag", "Control", "Effect"],
      options
        .filter(({ group }) => group === heading)
        .map((option) => [usage(option), option.label + (option.isShared ? " *" : ""), option.help]),
    ),
  );
  const meaning = (view) =>
    Object.entries(view).map(
      ([key, value]) => `\`${value === false ? negatedFlag(OPTIONS[key].flag) : `${OPTIONS[key].flag} ${value}`}\``,
    );
  const shorthands = table(
    "Rheolef's other spellings",
    ["Flag", "Means"],
    Object.entries(SHORTHANDS)
      .filter(([, view]) => !view.layers)
      .map(([flag, view]) => [`\`${flag}\``, meaning(view)]),
  );
  const opening =
    "# View options\n\nEach is a control of the [viewer](viewer.md) and a flag. `-no` before a switch turns it off, and before a list empties it.\n`auto` leaves a number to the viewer. An option that does not apply to what is shown has no effect. Those with a star belong\nto the whole picture, and the others to one [layer](viewer.md#layers). This page is generated from `src/core/scene/options/`.\n";
  await expect(opening + groups.join("") + shorthands).toMatchFileSnapshot("../../../docs/options.md");
});

test("the page of elements is that of the table of families", async () => {
  const continuity = { L2: "Only at its nodes", H1: "The value", "H(div)": "The normal component" };
  const row = ([family, { label, cells, highestDegree, help }]) => {
    const element = elementOf({ family, degree: Math.min(highestDegree, 1) }, "triangle");
    const isOnAll = CELL_TYPES.slice(1).every((cell) => cells.includes(cell));
    return [
      namesOfFamily(family, (name) => `\`${name}\``),
      label,
      isOnAll ? "all" : cells.map((cell) => CELLS[cell].plural).join(", "),
      element.isBroken ? "Nothing" : (continuity[element.sobolevSpace] ?? element.sobolevSpace),
      help,
    ];
  };
  const section = (heading, isInLanguage) =>
    table(
      heading,
      ["Name", "Family", "Cells", "Continuous", "Functions"],
      Object.entries(FAMILIES)
        .filter(([, family]) => family.isInLanguage === isInLanguage)
        .map(row),
    );
  const opening =
    "# Elements\n\nThe [basis explorer](lessons.md#the-basis-explorer) draws each of these. A field is drawn and saved as the same function in a\nLagrange space. This page is generated from `src/core/element/families.ts`.\n";
  const page = opening + section("In `space()`", true) + section("In Rheolef's files", false);
  await expect(page).toMatchFileSnapshot("../../../docs/elements.md");
});
