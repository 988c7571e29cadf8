import { expect, test } from "vitest";
import { expectSubset } from "../../test-support/expectations.ts";
import { fixture } from "../../test-support/files.ts";
import { parseArguments } from "./command.ts";
import { Disk } from "./disk.ts";
import { command, infoOf } from "./info.ts";

test.each(JSON.parse(fixture("answers.json", "fixtures/foreign")))(
  "$file $flags.0 $flags.1 agrees with Rheolef",
  async ({ file, flags, expected, tolerances }) => {
    const document = await new Disk().open(`fixtures/foreign/${file}`);
    expectSubset(await infoOf(document, parseArguments(command, flags)), expected, tolerances);
    expect(document.warnings).toEqual([]);
  },
);
