// CSV that a spreadsheet opens without running anything in it.
import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | null | undefined;

/** Without this, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\ufeff';

// Text that already looks guarded is guarded again, so that `unguardCell` is exact.
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

function guardCell(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The text of a cell without the apostrophe that `formatCsv` put before what looked like a formula. */
export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Rows as CSV lines. Numbers stay numbers; text that a spreadsheet would take for a formula gets an apostrophe. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  // Semicolons and tabs are quoted as well, since a spreadsheet in another locale splits cells at them.
  return stringify(rows as Cell[][], {
    record_delimiter: 'windows',
    quoted_match: /[;\t\r\n]/,
    cast: { string: guardCell },
  });
}
