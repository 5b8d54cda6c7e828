// What the 32 user bits can hold: a date and zone (SMPTE ST 309), four characters, or eight groups.
import { InputError, quote } from '../errors.js';

/** The binary group flags BGF0, BGF1 and BGF2, as bits 0 to 2. */
export const GROUP_FLAGS = Object.freeze({ text: 1, clock: 2, date: 4 });

export interface LtcDate {
  /** In full. LTC carries two digits, which are read as 1970 to 2069. */
  year: number;
  /** From 1. */
  month: number;
  day: number;
  /** Minutes ahead of UTC; null if the zone is not given. */
  zoneMinutes: number | null;
}

const MS_PER_DAY = 86_400_000;
const MJD_OF_1970 = 40_587;
const MJD_FLAG = 0x8000_0000;
const USER_DEFINED_ZONE = 0x38;

const toBcd = (value: number): number => (Math.floor(value / 10) << 4) | (value % 10);
/** NaN if a digit is not decimal. */
const fromBcd = (byte: number): number =>
  (byte & 15) > 9 || byte > 0x99 ? Number.NaN : 10 * (byte >> 4) + (byte & 15);

function zoneTable(): Map<number, number> {
  const minutesByCode = new Map([[0x32, 765]]);
  for (let code = 0; code <= 25; code++) minutesByCode.set(toBcd(code), 60 * (code <= 12 ? 0 - code : 26 - code));
  // The half hours fill the codes that are not decimal, six to a row.
  for (let index = 0; index < 24; index++) {
    const code = 0x10 * Math.floor(index / 6) + 0x0a + (index % 6);
    minutesByCode.set(code, (index < 12 ? 0 : 1440) - 30 - 60 * index);
  }
  return minutesByCode;
}

const ZONE_MINUTES = zoneTable();
const ZONE_CODES = new Map([...ZONE_MINUTES].map(([code, minutes]) => [minutes, code]));

/** Whether ST 309 has a code for this offset from UTC. Nepal's +5:45, for one, has none. */
function hasZoneCode(zoneMinutes: number): boolean {
  return ZONE_CODES.has(zoneMinutes);
}

/**
 * The user bits for a day; send them with `GROUP_FLAGS.date`. A zone without a code is sent as "user-defined".
 * It allocates nothing.
 */
export function dateUserBits(year: number, month: number, day: number, zoneMinutes: number | null): number {
  const zone = zoneMinutes === null ? USER_DEFINED_ZONE : (ZONE_CODES.get(zoneMinutes) ?? USER_DEFINED_ZONE);
  return (zone << 24) | (toBcd(year % 100) << 16) | (toBcd(month) << 8) | toBcd(day);
}

function dateAt(epochMs: number, zoneMinutes: number | null): LtcDate {
  const date = new Date(epochMs);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate(), zoneMinutes };
}

export function addDays({ year, month, day, zoneMinutes }: LtcDate, days: number): LtcDate {
  return dateAt(Date.UTC(year, month - 1, day + days), zoneMinutes);
}

export function isRealDate(date: LtcDate): boolean {
  const same = addDays(date, 0);
  return same.year === date.year && same.month === date.month && same.day === date.day;
}

/** Whether the binary group flags say that the user bits are a date. */
export function flagsMeanDate(groupFlags: number): boolean {
  return (groupFlags & (GROUP_FLAGS.date | GROUP_FLAGS.text)) === GROUP_FLAGS.date;
}

/** The date in user bits, or undefined if they hold none that exists. */
export function dateOfUserBits(userBits: number): LtcDate | undefined {
  const [low, middle, high] = [0, 8, 16].map((shift) => fromBcd((userBits >>> shift) & 0xff));
  const zoneMinutes = ZONE_MINUTES.get((userBits >>> 24) & 0x3f) ?? null;
  const date =
    userBits & MJD_FLAG
      ? dateAt((10_000 * high + 100 * middle + low - MJD_OF_1970) * MS_PER_DAY, zoneMinutes)
      : { year: high + (high < 70 ? 2000 : 1900), month: middle, day: low, zoneMinutes };
  return isRealDate(date) ? date : undefined;
}

function parseZone(text: string): number {
  const match = /^(?:UTC|GMT|Z)?(?:([+-])(\d{1,2}):?([0-5]\d)?)?$/i.exec(text.trim());
  const minutes = match
    ? Number(`${match[1] ?? ''}1`) * (60 * Number(match[2] ?? 0) + Number(match[3] ?? 0))
    : Number.NaN;
  if (hasZoneCode(minutes)) return minutes || 0;
  throw new InputError(`${quote(text)} is not a zone that LTC can carry; try +01:00, -0330 or UTC`);
}

/** Reads `YYYY-MM-DD`, with a zone such as `+01:00` after it or apart. The zone is UTC unless given. */
export function parseDate(text: string, zone?: string): LtcDate {
  const match = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[ T]00:00(?::00)?)? ?([+\-A-Z].*)?$/i.exec(text.trim());
  if (!match) throw new InputError(`${quote(text)} is not a date; write it as YYYY-MM-DD`);
  const [year, month, day] = match.slice(1, 4).map(Number);
  const date = { year, month, day, zoneMinutes: parseZone(zone ?? match[4] ?? '') };
  if (!isRealDate(date)) throw new InputError(`${quote(text)} is not a day of the calendar`);
  return date;
}

/** As `2026-12-24 +01:00`. */
export function formatDate({ year, month, day, zoneMinutes }: LtcDate): string {
  const two = (value: number): string => `${Math.floor(Math.abs(value))}`.padStart(2, '0');
  const zone =
    zoneMinutes === null ? '' : ` ${zoneMinutes < 0 ? '-' : '+'}${two(zoneMinutes / 60)}:${two(zoneMinutes % 60)}`;
  return `${year}-${two(month)}-${two(day)}${zone}`;
}

/** Up to four 8-bit characters, the first in groups 7 and 8; send them with `GROUP_FLAGS.text`. */
export function textUserBits(text: string): number {
  const codes = Array.from(text.padEnd(4, '\0'), (character) => character.charCodeAt(0));
  if (text.length > 4 || codes.some((code) => code > 0xff)) {
    throw new InputError(`${quote(text)} does not fit in user bits, which hold four Latin-1 characters`);
  }
  return codes.reduce((bits, code) => bits * 256 + code, 0);
}

export function textOfUserBits(userBits: number): string {
  return String.fromCharCode(...[24, 16, 8, 0].map((shift) => (userBits >>> shift) & 0xff)).replace(/\0+$/, '');
}

/** From eight values of 0 to 15, group 1 first. */
export function groupUserBits(groups: readonly number[]): number {
  if (groups.length !== 8 || groups.some((group) => group !== (group & 15))) {
    throw new InputError('user bits are eight groups, each from 0 to 15');
  }
  return groups.reduceRight((bits, group) => bits * 16 + group, 0);
}

export function groupsOfUserBits(userBits: number): number[] {
  return Array.from({ length: 8 }, (_, group) => (userBits >>> (4 * group)) & 15);
}

/** Reads up to eight hex digits, group 8 first. `0x` in front and separators between bytes are allowed. */
export function parseUserBits(text: string): number {
  const digits = text
    .trim()
    .replace(/^0x/i, '')
    .replace(/(?<=^(?:\w\w[ :.-])*\w\w)[ :.-](?=\w\w)/g, '');
  if (/^[0-9a-f]{1,8}$/i.test(digits)) return Number.parseInt(digits, 16);
  throw new InputError(`${quote(text)} is not user bits; write up to eight hex digits, such as 20261224`);
}
