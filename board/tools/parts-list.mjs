import { stringify } from 'csv-stringify/sync';
import { readParts } from './schematic.mjs';

/** A build's parts as CSV, one row for each part number. */
export function partsList(build) {
  const parts = readParts(build).sort((a, b) => a.reference.localeCompare(b.reference, 'en', { numeric: true }));
  const rows = [...new Set(parts.map((part) => part.partNumber))].map((partNumber) => {
    const same = parts.filter((part) => part.partNumber === partNumber);
    const values = [...new Set(same.map((part) => part.value))];
    return [same.map((part) => part.reference).join(' '), same.length, values.join(' / '), same[0].maker, partNumber];
  });
  return stringify([['References', 'Quantity', 'Value', 'Maker', 'Part number'], ...rows]);
}
