import { expect, test } from "vitest";
import { expectSubset } from "../../../test-support/expectations.ts";
import { fixture } from "../../../test-support/files.ts";
import { runText } from "../../../test-support/problems.ts";

const folder = "fixtures/problems";

test.each(JSON.parse(fixture("answers.json", folder)))(
  "$file with $settings agrees with its peer",
  async ({ file, settings, expected, tolerances }) => {
    expect.hasAssertions();
    expectSubset(await runText(String(fixture(file, folder)), { folder, settings }), expected, tolerances);
  },
);
