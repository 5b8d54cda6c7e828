// Prints the simulated figures of docs/board-checks.md. Needs ngspice and a build.
import { BUILDS } from '../board/tools/schematic.mjs';
import {
  ADC_PEAK_VOLTS,
  decode,
  FRAME_COUNT,
  ltcFromDac,
  peakDbfs,
  shapeOf,
  sine,
  voltsOfDbu,
  voltsOfDbv,
} from '../board/tools/signals.mjs';
import { simulate } from '../board/tools/spice.mjs';

const TONES = { '+18 dBu': voltsOfDbu(18), '+4 dBu': voltsOfDbu(4), '-10 dBV': voltsOfDbv(-10) };
const OUTPUTS = [
  [-12, 10_000],
  [-12, 600],
  [-3, 10_000],
];

for (const build of BUILDS) {
  for (const [name, rmsVolts] of Object.entries(TONES)) {
    const { left } = simulate(build, { a: sine(rmsVolts, 1000, 0.04) });
    console.log(`${build}: a ${name} tone peaks at ${peakDbfs(left).toFixed(1)} dBFS`);
  }
  for (const [levelDbfs, loadOhms] of OUTPUTS) {
    const { out } = simulate(build, { dac: ltcFromDac(levelDbfs) }, { loadOhms });
    const { peakToPeakVolts, fastestUs, slowestUs, overshootPercent } = shapeOf(out);
    console.log(
      `${build}: ${levelDbfs} dBFS into ${loadOhms} ohms is ${peakToPeakVolts.toFixed(2)} V p-p,`,
      `edges ${fastestUs.toFixed(0)} to ${slowestUs.toFixed(0)} us, overshoot ${overshootPercent.toFixed(1)} %,`,
      `${decode(out, 2 * ADC_PEAK_VOLTS).length} of ${FRAME_COUNT} frames read`,
    );
  }
}
