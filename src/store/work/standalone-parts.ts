/** What the build, the Share dialog and the standalone page agree on. */
export const STANDALONE = {
  /** Not an `.html` file, which a host would serve as an empty page. */
  template: "standalone.txt",
  /** Where the title and the data go. */
  slot: "<!-- contents -->",
  work: "work",
  params: "params",
  results: "results",
} as const;
