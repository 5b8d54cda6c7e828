// The processor time that the panel takes for each frame of running timecode, and the bytes that reach the OLED.
import { packPages, Ssd1306 } from '../dist/drivers/display/ssd1306.js';
import { applyPatch } from '../dist/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../dist/engine/settings/schema.js';
import { VirtualRig } from '../dist/runtime/virtual-rig.js';
import { Painter } from '../dist/ui/panel/draw/painter.js';
import { Panel } from '../dist/ui/panel/panel.js';

const FPS = 30;
const FRAMES = 60 * FPS;
const I2C_BYTES_PER_S = 400_000 / 9;

const settings = applyPatch(DEFAULT_SETTINGS, { mode: 'generate', 'output.rate': String(FPS) });
const rig = new VirtualRig({ settings });
rig.command({ command: 'start' });
const statuses = Array.from({ length: FRAMES }, () => {
  rig.runFor(1 / FPS);
  return { ...rig.status(), devices: [] };
});

function drawAll(kind, use = () => {}) {
  let frame = 0;
  const box = { settings: { current: settings }, status: () => statuses[frame] };
  const [panel, painter] = [new Panel(box, {}, () => (1000 * frame) / FPS), new Painter()];
  for (; frame < FRAMES; frame++) use(painter.paint(panel.scene(false), kind));
}

for (const kind of ['oled', 'tft']) {
  drawAll(kind);
  const before = process.cpuUsage();
  drawAll(kind);
  const { user, system } = process.cpuUsage(before);
  const frameMs = (user + system) / 1000 / FRAMES;
  console.log(
    `${kind}: ${frameMs.toFixed(2)} ms a frame, ${((frameMs * FPS) / 10).toFixed(1)} % of a core at ${FPS} fps`,
  );
}

let busBytes = 0;
const chip = new Ssd1306({
  writeI2cBlockSync(_address, _control, length) {
    busBytes += 2 + length;
  },
});
drawAll('oled', (picture) => chip.show(packPages(picture), 1));
const frameBytes = busBytes / FRAMES;
console.log(
  `I2C: ${frameBytes.toFixed(0)} bytes a frame, ${((1000 * frameBytes) / I2C_BYTES_PER_S).toFixed(1)} ms at 400 kHz`,
);
