// The architecture, as data. `check.ts` holds every import under src/ to it.

export interface Layer {
  /** Under src/. */
  readonly folder: string;
  /** The parts of `PLATFORMS` that it may import. */
  readonly platforms?: readonly Platform[];
  /** The last layer before it that it may import, if that is not the one just before it. */
  readonly buildsOn?: string;
}

/** Modules that tie code to one place to run. Any other package may be imported anywhere. */
export const PLATFORMS = {
  node: /^node:/,
  react: /^(react|react-dom|zustand|@react-three\/[^/]+)(\/|$)/,
  three: /^three(\/|$)/,
} as const;

export type Platform = keyof typeof PLATFORMS;

/** A layer imports only from itself and from those before it. */
export const LAYERS: readonly Layer[] = [
  { folder: "kernels" },
  { folder: "core/base" },
  { folder: "core/linalg" },
  { folder: "core/element" },
  { folder: "core/mesh" },
  { folder: "core/field" },
  { folder: "core/compiler" },
  { folder: "core/form" },
  { folder: "core/laws" },
  { folder: "core/verify" },
  { folder: "core/formats" },
  { folder: "core/analysis" },
  { folder: "core/figure" },
  { folder: "core/scene" },
  { folder: "core/language" },
  { folder: "session" },

  // In the browser.
  { folder: "worker" },
  { folder: "store", platforms: ["react"] },
  { folder: "render", platforms: ["react", "three"] },
  { folder: "ui", platforms: ["react", "three"] },

  // In Node.
  { folder: "cli", platforms: ["node"], buildsOn: "session" },
  { folder: "library", platforms: ["node"] },
];
