const MINUTE_MS = 60_000;

let last = { zone: '', minute: 0, zoneMinutes: 0 };

function lookUp(zone: string, unixMs: number): number {
  if (zone === 'UTC') return 0;
  if (zone === 'system') return 0 - new Date(unixMs).getTimezoneOffset();
  const name = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' }).format(unixMs);
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+\-−])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes));
}

/** How far a value of `clock.zone` is east of UTC at an instant. Zones change only on the minute, so asking often is cheap. */
export function zoneMinutesOf(zone: string, unixMs: number): number {
  const minute = Math.floor(unixMs / MINUTE_MS);
  if (zone !== last.zone || minute !== last.minute) last = { zone, minute, zoneMinutes: lookUp(zone, unixMs) };
  return last.zoneMinutes;
}
