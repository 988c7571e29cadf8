// What neither a package's licence file nor its package.json tells. Look again when one of these is updated.

/** A work of others inside a package, or inside one of our files. */
export interface Embedded {
  readonly work: string;
  /** An identifier of SPDX. Without it, the work is only credited. */
  readonly licence?: string;
}

/** By the package's name, or by our file's path. Notices in the comments of bundled code are found without this. */
export const EMBEDDED: Readonly<Record<string, readonly Embedded[]>> = {
  "src/core/figure/colour-maps.ts": [
    { work: "The colours of domains and curves. Copyright (c) 2022, Paul Tol", licence: "BSD-3-Clause" },
  ],
  "d3-scale-chromatic": [
    { work: "ColorBrewer's colour schemes, as above", licence: "Apache-2.0" },
    { work: "Viridis and inferno, by Nathaniel J. Smith, Stefan van der Walt and Eric Firing", licence: "CC0-1.0" },
    { work: "Cividis, by Jamie R. Nuñez, Christopher R. Anderton and Ryan S. Renslow" },
    { work: "Turbo, by Anton Mikhailov. Copyright 2019 Google LLC", licence: "Apache-2.0" },
  ],
  katex: [
    {
      work: "The KaTeX fonts, whose names are reserved. Copyright (c) 2009-2010, Design Science, Inc. Copyright (c) 2014-2018 Khan Academy",
      licence: "OFL-1.1",
    },
  ],
  "@cantoo/pdf-lib": [
    { work: "Decoders and ciphers from PDF.js. Copyright 2012 Mozilla Foundation", licence: "Apache-2.0" },
    { work: "UPNG.js. Copyright (c) 2017 Photopea", licence: "MIT" },
    { work: "standard-fonts. Copyright (c) 2018 Andrew Dillon", licence: "MIT" },
    { work: "Adobe's metrics of the 14 standard fonts, converted to JSON", licence: "APAFML" },
  ],
  gifenc: [{ work: "The LZW encoder of gif.js, by Kevin Weiner, Thibault Imbert and Johan Nordberg" }],
  rolldown: [{ work: "Helpers from esbuild. Copyright (c) 2020 Evan Wallace", licence: "MIT" }],
};

/** For packages that come without a licence file, where the repository's differs from the author in package.json. */
export const COPYRIGHT_HOLDERS: Readonly<Record<string, string>> = { "@react-three/fiber": "2019-2025 Poimandres" };
