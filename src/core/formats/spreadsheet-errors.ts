/** Excel's and LibreOffice's in English. */
const ENGLISH = /^(#(DIV\/0!|N\/A|NAME\?|(VALUE|REF|NUM|NULL|SPILL|CALC|ERROR)!)|Err:\s?\d{3})$/i;
/** In any language they are capitals that end in `!` or `?`, but for the translations of `#N/A`. */
const TRANSLATED = [
  /^#[¡¿]?[\p{Lu}\p{Lo}][\p{Lu}\p{Lo}\d/._ ]*[!?！？]$/u,
  /^#(\p{Lu}\/\p{Lu}+|NV|NA|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)$/u,
  /^(Fehler|Erreur|Errore|Erro|Error|Fout|Błąd|Ошибка):\s?\d{3}$/,
];
/** What a column shows when it is too narrow for its number. */
const OVERFLOW = /^#{3,}$/;

export type ErrorValueKind = "english" | "translated" | "overflow";

/** Whether a cell holds what a spreadsheet shows in place of a number. The later kinds may also begin a comment. */
export function errorValueKind(cell: string = ""): ErrorValueKind | undefined {
  if (ENGLISH.test(cell)) return "english";
  if (TRANSLATED.some((pattern) => pattern.test(cell))) return "translated";
  return OVERFLOW.test(cell) ? "overflow" : undefined;
}
