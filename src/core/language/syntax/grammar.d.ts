declare module "*.grammar" {
  export const parser: import("@lezer/lr").LRParser;
}

declare module "*.grammar.terms" {
  export const statementEnd: number;
  export const word: number;
  const NumberTerm: number;

  export { NumberTerm as Number };
}
