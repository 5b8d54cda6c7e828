// Runs a build's analogue stages in ngspice. The circuit is read from the schematic, so the two cannot differ.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { netOn, quantityOf, readParts } from './schematic.mjs';

/** Waveforms go in and come out at this rate, eight times the converters'. */
export const ANALOGUE_RATE_HZ = 384_000;
const CABLE_FARADS = 3e-9;
const SOURCE_OHMS_PER_LEG = 50;

const node = (net) => ({ GND: '0', '+5V': 'supply', '+5VA': 'supply' })[net] ?? net;
const isRail = (net) => net === 'GND' || net.startsWith('+');

function relayPoles({ reference, pins }, { bypass }) {
  const named = (name) => pins.filter((pin) => pin.name === name).map((pin) => node(pin.net));
  return named('COM').map((common, i) => `R${reference}_${i} ${common} ${named(bypass ? 'NC' : 'NO')[i]} 0.1`);
}

const passive = (part, on) => [`${part.reference} ${on(1, 2)} ${quantityOf(part)}`];

/** SPICE lines for each kind of symbol. `on` gives the nodes on the pins that it is asked for. */
const ELEMENTS = {
  R: passive,
  C: passive,
  BAV99: ({ reference }, on) => [`${reference}a ${on(1, 3)} switching`, `${reference}b ${on(3, 2)} switching`],
  TLV9062: ({ reference }, on) => [
    `X${reference}a ${on(3, 2, 1, 8, 4)} opamp`,
    `X${reference}b ${on(5, 6, 7, 8, 4)} opamp`,
  ],
  'G6K-2': (part, _on, bench) => relayPoles(part, bench),
  'G5V-2': (part, _on, bench) => relayPoles(part, bench),
  PCM1808: (_part, on) => [`Xleft ${on('VINL')} left ${on('VCC')} adc`, `Xright ${on('VINR')} right ${on('VCC')} adc`],
  PCM1808_Module: (_part, on) => [
    `Xleft ${on('LIN')} left supply adc_module`,
    `Xright ${on('RIN')} right supply adc_module`,
  ],
  PCM5102A: (_part, on) => [`Rdac dac ${on('OUTL')} 1`],
  PCM5102_Module: (_part, on) => [`Xdac dac ${on('LOUT')} dac_module`],
};

/** Leaves out the resistors and capacitors that no path of passives joins to an op-amp or a jack. */
function analogueParts(parts) {
  const isPassive = (part) => ELEMENTS[part.symbol] === passive;
  const found = new Set(parts.filter((part) => part.symbol === 'TLV9062' || part.value.startsWith('LTC ')));
  for (const { pins } of found) {
    const nets = pins.map((pin) => pin.net).filter((net) => !isRail(net));
    for (const part of parts) if (isPassive(part) && part.pins.some((pin) => nets.includes(pin.net))) found.add(part);
  }
  return parts.filter((part) => part.symbol in ELEMENTS && (found.has(part) || !isPassive(part)));
}

function jackNodes(parts, name) {
  const jack = parts.find((part) => part.value === name);
  return [node(netOn(jack, 'HOT') ?? netOn(jack, 'TIP')), node(netOn(jack, 'COLD') ?? 'GND')];
}

/** A source on a jack. An unbalanced one, or any on a two-pole jack, drives the hot leg alone. */
function sourceLines(name, [hot, cold], balanced) {
  const share = balanced && cold !== '0' ? 0.5 : 1;
  return [
    `B${name}hot ${name}hot 0 V = v(common) + ${share} * v(${name})`,
    `B${name}cold ${name}cold 0 V = v(common) - ${1 - share} * v(${name})`,
    `R${name}hot ${name}hot ${hot} ${SOURCE_OHMS_PER_LEG}`,
    `R${name}cold ${name}cold ${cold} ${SOURCE_OHMS_PER_LEG}`,
  ];
}

function deckOf(build, bench) {
  const { supplyVolts = 5, balanced = true, loadOhms = 10_000, groundCold = false } = bench;
  const parts = readParts(build);
  const [hot, cold] = jackNodes(parts, 'LTC OUT');
  const elementsOf = (part) =>
    ELEMENTS[part.symbol](part, (...pins) => pins.map((pin) => node(netOn(part, pin))).join(' '), bench);
  return [
    `TimeKeeper, ${build} build`,
    '.include models.lib',
    // No node floats, whichever way the relay stands.
    '.options rshunt=1e11',
    ...analogueParts(parts).flatMap(elementsOf),
    `Vsupply supply 0 ${supplyVolts}`,
    'Aplay %v([a b common dac]) play',
    '.model play filesource (file="in.txt" amploffset=[0 0 0 0] amplscale=[1 1 1 1])',
    ...sourceLines('a', jackNodes(parts, 'LTC A IN'), balanced),
    ...sourceLines('b', jackNodes(parts, 'LTC B IN'), balanced),
    `Rload ${hot} ${cold} ${loadOhms}`,
    `Ccable ${hot} ${cold} ${CABLE_FARADS}`,
    ...(groundCold ? [`Rplug ${cold} 0 0.1`] : []),
    `Eout out 0 ${hot} ${cold} 1`,
  ];
}

/**
 * Plays waveforms, in volts, into the inputs (`a`, `b`, and `common` on both legs of each) and from the `dac`.
 * Returns the volts that the ADC converts (`left`, `right`) and those across the load (`out`).
 * The bench may set `bypass`, `supplyVolts`, `balanced`, `loadOhms` and `groundCold`.
 */
export function simulate(build, waveforms, bench = {}) {
  const { length } = Object.values(waveforms)[0];
  const stepS = 1 / ANALOGUE_RATE_HZ;
  const row = (_, i) => [i * stepS, ...['a', 'b', 'common', 'dac'].map((name) => waveforms[name]?.[i] ?? 0)].join(' ');
  const run = [`tran ${stepS} ${(length - 1) * stepS}`, 'linearize left right out', 'wrdata out.txt left right out'];
  const folder = mkdtempSync(join(tmpdir(), 'timekeeper-spice-'));
  try {
    copyFileSync(new URL('models.lib', import.meta.url), join(folder, 'models.lib'));
    writeFileSync(join(folder, 'in.txt'), `${Array.from({ length: length + 1 }, row).join('\n')}\n`);
    const control = ['.control', 'set wr_singlescale', 'save left right out', ...run, 'quit', '.endc', '.end'];
    writeFileSync(join(folder, 'deck.cir'), [...deckOf(build, bench), ...control].join('\n'));
    const log = execFileSync('ngspice', ['-b', 'deck.cir'], { cwd: folder, stdio: 'pipe' });
    const rows = readFileSync(join(folder, 'out.txt'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
    if (rows.length < length - 1) throw new Error(`ngspice stopped early:\n${log}`);
    const [left, right, out] = [1, 2, 3].map((column) => Float32Array.from(rows, (cells) => Number(cells[column])));
    return { left, right, out };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
