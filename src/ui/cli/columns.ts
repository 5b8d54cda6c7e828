const MAX_PADDED_WIDTH = 48;

/** Text from a file, made safe for one line of a terminal. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** A table for people. A column that no row fills is left out. */
export function formatColumns(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = heading.map((_, i) => rows.reduce((width, row) => Math.max(width, row[i].length), 0));
  const pad = (cell: string, i: number): string =>
    widths[i] === 0
      ? ''
      : `${oneLine(cell).padEnd(Math.min(MAX_PADDED_WIDTH, Math.max(widths[i], heading[i].length)))}  `;
  return [heading, ...rows].map((row) => row.map(pad).join('').trimEnd()).join('\n');
}
