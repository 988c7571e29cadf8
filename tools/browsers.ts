/** The oldest browsers that the studio supports, by their names in MDN's compatibility data. */
export const OLDEST_BROWSERS = { safari: "16.4", safari_ios: "16.4", firefox: "140", chrome: "111" } as const;

/** The same for the bundler, which rewrites newer syntax of JavaScript and CSS, but supplies no missing function. */
export const BUILD_TARGET = Object.entries(OLDEST_BROWSERS).map(
  ([browser, version]) => browser.replace("safari_ios", "ios") + version,
);
