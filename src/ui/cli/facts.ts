export type Fact = readonly [name: string, value: string | number | null | undefined];

/** Names and values in two columns. Facts that are not known are left out, and a file's text cannot steer the terminal. */
export function formatFacts(facts: readonly Fact[]): string {
  const known = facts.filter(([, value]) => (value ?? '') !== '');
  const width = Math.max(...known.map(([name]) => name.length)) + 2;
  const lines = (value: unknown): string[] => `${value}`.split(/[\r\n]+/).map((line) => line.replace(/\p{Cc}/gu, ' '));
  return known.map(([name, value]) => name.padEnd(width) + lines(value).join(`\n${' '.repeat(width)}`)).join('\n');
}
