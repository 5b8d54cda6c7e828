// A file's details as rows for a terminal or a page.

type Row = readonly [name: string, value: string | number | null | undefined];

const NAMES: Record<string, string> = { timeReferenceMs: 'Since midnight (ms)', bext: 'bext', ixml: 'iXML' };

const spaced = (key: string): string => key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

function rowsOf(name: string, value: unknown): Row[] {
  if (Array.isArray(value)) return [[name, value.join(', ')]];
  if (value && typeof value === 'object')
    return Object.entries(value).flatMap(([key, inner]) => rowsOf(`${name} ${spaced(key)}`, inner));
  return [[name, typeof value === 'boolean' ? (value ? 'yes' : null) : (value as Row[1])]];
}

export function detailRows(details: Readonly<Record<string, unknown>>): Row[] {
  return Object.entries(details).flatMap(([key, value]) =>
    rowsOf(NAMES[key] ?? spaced(key).replace(/^./, (first) => first.toUpperCase()), value),
  );
}
