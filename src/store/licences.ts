/** What the build and the page agree on about the licence notices. */
export const LICENCES = {
  file: "licences.txt",
  /** The standalone page has them in a `template` with this id. */
  element: "licences",
  heading: "The licences of Weakform and of the works in it",
} as const;
