// The editor for each type of setting.

import { isIpv4, parseEndpoint } from '../../../engine/network/address.js';
import type { SettingSpec, SettingValue } from '../../../engine/settings/spec.js';
import { parseDurationS } from '../../../engine/settings/timecodes.js';
import { RATES } from '../../../engine/timecode/rate.js';
import { DigitEditor, type Entry, signWheel, timecodeWheels, wheelsOf } from './digit-editor.js';
import type { Layer, Navigator } from './layer.js';
import { type MenuItem, pickOne } from './list.js';
import { numberEditor } from './number-editor.js';
import { OrderEditor } from './order-editor.js';
import { TextEditor } from './text-editor.js';

const DURATION_UNITS = ['ms', 'f', 's', 'm', 'h'];
const DURATION_DIGITS = 5;
const MAX_ENDPOINT_LENGTH = 259;

function wordItems(entry: Entry, words: readonly string[]): MenuItem[] {
  return words.map((label) => ({ label, choose: () => entry.submit(label) }));
}

function withoutLeadingZeros(entry: Entry): Entry {
  return { ...entry, submit: (text) => entry.submit(text.replace(/\d+/g, (digits) => String(Number(digits)))) };
}

/** A duration that was typed in several units, or with a fraction, becomes a whole number of one. */
function countAndUnitOf(duration: string): [number, string] {
  const [, count, unit] = /^(\d{1,5})(ms|f|s|m|h)$/.exec(duration) ?? [];
  if (count) return [Number(count), unit];
  const seconds = parseDurationS(duration, RATES[30]);
  if (seconds < 100 && !Number.isInteger(seconds)) return [Math.round(seconds * 1000), 'ms'];
  return seconds < 10 ** DURATION_DIGITS ? [Math.round(seconds), 's'] : [Math.round(seconds / 3600), 'h'];
}

function durationEditor(entry: Entry, duration: string): Layer {
  const [count, unit] = countAndUnitOf(duration);
  const unitWheel = { options: DURATION_UNITS, at: DURATION_UNITS.indexOf(unit) };
  const digits = wheelsOf(String(count).padStart(DURATION_DIGITS, '0'));
  return new DigitEditor(withoutLeadingZeros(entry), [...digits, unitWheel]);
}

function timecodeEditor(
  navigator: Navigator,
  entry: Entry,
  { signed, words = [] }: Extract<SettingSpec, { type: 'timecode' }>,
  value: string,
): Layer {
  const word = words.indexOf(value);
  const digitEditor = (): Layer => {
    const digits = timecodeWheels(word < 0 ? value.replace('-', '') : '00:00:00:00');
    return new DigitEditor(entry, signed ? [signWheel(value.startsWith('-')), ...digits] : digits);
  };
  if (words.length === 0) return digitEditor();
  const typed = { label: 'Timecode…', choose: () => navigator.open(digitEditor()) };
  return pickOne(entry.title, [typed, ...wordItems(entry, words)], word + 1);
}

function endpointEditor(navigator: Navigator, entry: Entry, value: string, standardPort = 0): Layer {
  const { host, port } = value === 'off' ? { host: '', port: standardPort } : parseEndpoint(value);
  const octets = (isIpv4(host) ? host : '0.0.0.0').split('.').map((octet) => octet.padStart(3, '0'));
  const address = `${octets.join('.')}:${String(port).padStart(5, '0')}`;
  const byAddress = (): Layer =>
    new DigitEditor(withoutLeadingZeros(entry), wheelsOf(address, '299.299.299.299:69999'));
  const byName = (): Layer => new TextEditor(entry, host && value, MAX_ENDPOINT_LENGTH);
  const items = [
    ...wordItems(entry, ['off']),
    { label: 'Address:port…', choose: () => navigator.open(byAddress()) },
    { label: 'Name:port…', choose: () => navigator.open(byName()) },
  ];
  return pickOne(entry.title, items, host === '' ? 0 : 2 - Number(isIpv4(host)));
}

export function valueEditor(navigator: Navigator, entry: Entry, spec: SettingSpec, value: SettingValue): Layer {
  const text = String(value);
  switch (spec.type) {
    case 'switch':
      return pickOne(entry.title, wordItems(entry, ['off', 'on']), Number(value));
    case 'choice':
      return pickOne(entry.title, wordItems(entry, spec.choices), spec.choices.indexOf(text));
    case 'order':
      return new OrderEditor(entry, text.split(','), spec.choices);
    case 'number':
      return numberEditor(entry, spec, Number(value));
    case 'duration':
      return durationEditor(entry, text);
    case 'timecode':
      return timecodeEditor(navigator, entry, spec, text);
    case 'endpoint':
      return endpointEditor(navigator, entry, text, spec.standardPort);
    case 'text':
      return new TextEditor(entry, text, spec.maxLength);
  }
}
