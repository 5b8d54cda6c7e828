// The counters of a protocol.

export interface Tally {
  add(amount?: number): void;
}

/** Gives the running total of a name. */
export type TallySource = (name: string) => Tally;

/** A tally for each name, kept under `prefix` and that name: `artnet` and `sent` make `artnetSent`. */
export function talliesOf<Name extends string>(
  source: TallySource,
  prefix: string,
  titles: Readonly<Record<Name, string>>,
): Readonly<Record<Name, Tally>> {
  const names = Object.keys(titles);
  return Object.fromEntries(names.map((name) => [name, source(tallyKey(prefix, name))])) as Record<Name, Tally>;
}

export function tallyKey(prefix: string, name: string): string {
  return prefix + name[0].toUpperCase() + name.slice(1);
}
