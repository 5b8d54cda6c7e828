import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as bits from '../../src/engine/ltc/user-bits.js';

test('a date is BCD day, month, year and zone code', () => {
  expect(bits.dateUserBits(2026, 12, 24, 60)).toBe(0x25261224);
  expect(bits.formatDate(bits.dateOfUserBits(0x25261224))).toBe('2026-12-24 +01:00');
});

test.each([
  [0, 0x00],
  [-60, 0x01],
  [-600, 0x10],
  [-720, 0x12],
  [780, 0x13],
  [420, 0x19],
  [360, 0x20],
  [-30, 0x0a],
  [-330, 0x0f],
  [-390, 0x1a],
  [-690, 0x1f],
  [690, 0x2a],
  [390, 0x2f],
  [330, 0x3a],
  [30, 0x3f],
  [765, 0x32],
])('the zone %i minutes from UTC has code %i', (minutes, code) => {
  expect(bits.dateUserBits(2000, 1, 1, minutes) >>> 24).toBe(code);
  expect(bits.dateOfUserBits((code << 24) | 0x0101)?.zoneMinutes).toBe(minutes);
});

test('a zone without a code is sent as user-defined, and refused when typed', () => {
  expect(bits.dateOfUserBits(bits.dateUserBits(2026, 1, 1, 345))?.zoneMinutes).toBeNull();
  expect(() => bits.parseDate('2026-01-01 +05:45')).toThrow(/zone/);
});

test('every day from 1970 to 2069 comes back', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 36_524 }), (days) => {
      const date = bits.addDays({ year: 1970, month: 1, day: 1, zoneMinutes: -210 }, days);
      expect(bits.dateOfUserBits(bits.dateUserBits(date.year, date.month, date.day, -210))).toEqual(date);
      expect(bits.parseDate(bits.formatDate(date))).toEqual(date);
    }),
  );
});

test('bits that are no date give none, and a Modified Julian Date is read', () => {
  for (const value of [0, 0x00260230, 0x002612aa, 0x800000aa]) expect(bits.dateOfUserBits(value)).toBeUndefined();
  expect(bits.dateOfUserBits(0x80051544)).toEqual({ year: 2000, month: 1, day: 1, zoneMinutes: 0 });
});

test('text, groups and hex', () => {
  expect(bits.textUserBits('Test')).toBe(0x54657374);
  expect(bits.textOfUserBits(bits.textUserBits('A1'))).toBe('A1');
  expect(() => bits.textUserBits('Tests')).toThrow(/four/);
  expect(bits.groupUserBits([8, 7, 6, 5, 4, 3, 2, 15])).toBe(0xf2345678);
  expect(bits.groupsOfUserBits(0xf2345678)).toEqual([8, 7, 6, 5, 4, 3, 2, 15]);
  for (const text of ['DEADbeef', '0xdeadbeef', 'de ad be ef']) expect(bits.parseUserBits(text)).toBe(0xdeadbeef);
  for (const text of ['', '123456789', '1.5', 'xyz']) expect(() => bits.parseUserBits(text)).toThrow(/user bits/);
});
