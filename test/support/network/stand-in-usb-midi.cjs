// Preloaded into a box, it stands in for the ALSA sequencer and the MIDI library, with one port called Desk.
// Each message that is sent becomes a line of hex in the file that TIMEKEEPER_USB_LOG names.
const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const Module = require('node:module');

class Port extends EventEmitter {
  static getPortNames = () => ['Desk'];
  getPortCount = () => 1;
  getPortName = () => 'Desk';
  openPort() {}
  ignoreTypes() {}
  destroy() {}
  sendMessage = (message) => fs.appendFileSync(process.env.TIMEKEEPER_USB_LOG, `${message.toString('hex')}\n`);
}

const [load, access] = [Module._load, fs.accessSync];
Module._load = (name, ...rest) => (name === '@julusian/midi' ? { Input: Port, Output: Port } : load(name, ...rest));
fs.accessSync = (path, mode) => (path === '/dev/snd/seq' ? undefined : access(path, mode));
Module.syncBuiltinESMExports();
