// The OLED's process with a model of the SSD1306 in place of the bus. It keeps its state in FOLDER/chip.json, and
// fails or hangs while FOLDER/unplugged or FOLDER/stuck exists.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveOled } from '../../../dist/drivers/display/oled-server.js';

const folder = process.argv[2];
const ARGUMENT_COUNTS = { 32: 1, 33: 2, 34: 2, 129: 1, 141: 1, 168: 1, 211: 1, 213: 1, 217: 1, 218: 1, 219: 1 };

// After power-on its memory is noise, and it addresses by page until it is told otherwise. Another program may have
// left it shifted and scrolling.
const chip = { pid: process.pid, on: false, contrast: 127, mode: 2, busBytes: 0, memory: Array(1024).fill(0xa5) };
Object.assign(chip, { startLine: 9, isScrolling: true });
const cursor = { columns: [0, 127], pages: [0, 7], column: 0, page: 0 };
let pending = [];

function command(byte) {
  pending.push(byte);
  const [code, ...values] = pending;
  if (values.length < (ARGUMENT_COUNTS[code] ?? 0)) return;
  pending = [];
  if (code === 0xae || code === 0xaf) chip.on = code === 0xaf;
  if (code >> 6 === 1) chip.startLine = code & 63;
  if (code === 0x2e) chip.isScrolling = false;
  if (code === 0x81) chip.contrast = values[0];
  if (code === 0x20) chip.mode = values[0];
  if (code === 0x21) Object.assign(cursor, { columns: values, column: values[0] });
  if (code === 0x22) Object.assign(cursor, { pages: values, page: values[0] });
}

function data(byte) {
  if (chip.mode !== 0) throw new Error('not in horizontal addressing');
  chip.memory[cursor.page * 128 + cursor.column] = byte;
  if (cursor.column++ < cursor.columns[1]) return;
  cursor.column = cursor.columns[0];
  cursor.page = cursor.page < cursor.pages[1] ? cursor.page + 1 : cursor.pages[0];
}

function writeI2cBlockSync(address, control, length, bytes) {
  if (existsSync(join(folder, 'stuck'))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
  if (existsSync(join(folder, 'unplugged')) || address !== 0x3c || length > 32) throw new Error('Remote I/O error');
  bytes.subarray(0, length).forEach(control === 0x40 ? data : command);
  chip.busBytes += 2 + length;
  writeFileSync(join(folder, 'chip.json'), JSON.stringify(chip));
}

serveOled(() => ({ writeI2cBlockSync }));
