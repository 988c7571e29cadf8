import { ExternalTokenizer, type InputStream, type Stack } from "@lezer/lr";
import { Number as numberTerm, statementEnd, word } from "./wf.grammar.terms";

const MAX_TOKEN_LENGTH = 200;
export const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_']*/u;
/** A point that begins `..` is not part of the number. */
const NUMBER = /^(\d+(\.(?!\.)\d*)?|\.\d+)([eE][+-]?\d+)?/;

/** The text that follows, for as long as `goesOn` holds for its characters. */
function lookAhead(input: InputStream, goesOn: RegExp): string {
  let text = "";
  while (text.length < MAX_TOKEN_LENGTH && input.peek(text.length) >= 0) {
    const character = String.fromCharCode(input.peek(text.length));
    if (!goesOn.test(character)) break;
    text += character;
  }
  return text;
}

/** A line end closes a statement only where one can end, so it is blank space inside brackets or after an operator. */
export const endOfStatement = new ExternalTokenizer(
  (input: InputStream, stack: Stack): void => {
    const isEnd = input.next < 0 || "\n}".includes(String.fromCharCode(input.next));
    if (!isEnd || !stack.canShift(statementEnd)) return;
    if (!/^\s+else(\s|$)/.test(lookAhead(input, /[\sa-z]/))) input.acceptToken(statementEnd);
  },
  { contextual: true },
);

export const wordsAndNumbers = new ExternalTokenizer((input: InputStream): void => {
  const text = lookAhead(input, /[^\s(),=*/[\]]/);
  const name = NAME.exec(text);
  const number = NUMBER.exec(text);
  if (name) input.acceptToken(word, name[0].length);
  else if (number) input.acceptToken(numberTerm, number[0].length);
});
