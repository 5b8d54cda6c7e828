// Settings that Art-Net, RTP-MIDI and OSC have in common.
import { parseSenders } from '../../network/senders.js';
import type { SettingSpec } from '../spec.js';

export function sendersSetting(what: string): Extract<SettingSpec, { type: 'text' }> {
  const help = `Who may ${what}: any, or addresses and subnets such as 192.168.1.20, 10.0.0.0/8.`;
  return { type: 'text', maxLength: 500, check: parseSenders, default: 'any', label: 'Senders', help };
}

export function nameSetting(where: string): Extract<SettingSpec, { type: 'text' }> {
  const help = `This box as ${where} list it. While it is empty, TimeKeeper and the machine's host name are used.`;
  return { type: 'text', maxLength: 63, default: '', label: 'Name', help };
}
