import { DeviceError } from '../drivers/device-error.js';
import type { LineName, OutputLine } from '../drivers/gpio/output-line.js';
import { LED_CLASS_DIR } from '../drivers/pins.js';

/** Opens a line that the `relay` setting covers. The variable lets a folder of plain files stand in for the board. */
export function openBoardLine(name: LineName, open: (name: LineName, classDir: string) => OutputLine): OutputLine {
  try {
    return open(name, process.env.TIMEKEEPER_LINES_DIR ?? LED_CLASS_DIR);
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    throw new DeviceError(error.device, error.reason, `${error.remedy} On another computer, set relay to off.`);
  }
}
