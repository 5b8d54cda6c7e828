// Finds, by least squares, the filter that best tells one frame's rising edges from its falling ones, whatever the
// cable and the interference have done.
import { FRAME_EDGES } from './reading.js';
import { SLICES } from './slices.js';

const RIDGE = 1e-4;

export class Equaliser {
  /** What the filter makes of each edge, and the sum of its squared weights. */
  readonly sizes = new Float64Array(FRAME_EDGES);
  noiseGain = -0;
  /** The Cholesky factor of the slices' covariance, with each term of its diagonal inverted. */
  private readonly factor = new Float64Array(SLICES * SLICES);
  /** The slices made uncorrelated, and how much each edge sways the fit. */
  private readonly whitened = new Float64Array(FRAME_EDGES * SLICES);
  private readonly leverage = new Float64Array(FRAME_EDGES);
  private readonly weights = new Float64Array(SLICES);

  /** Takes a frame's slices. `fit` may then be called more than once. */
  load(slices: Float64Array): void {
    this.factorise(slices);
    const { whitened, factor, leverage } = this;
    for (let k = 0, at = 0; k < FRAME_EDGES; k++, at += SLICES) {
      let squares = 0;
      for (let i = 0; i < SLICES; i++) {
        let value = slices[at + i];
        for (let j = 0; j < i; j++) value -= factor[i * SLICES + j] * whitened[at + j];
        value *= factor[i * SLICES + i];
        whitened[at + i] = value;
        squares += value * value;
      }
      leverage[k] = squares;
    }
  }

  /** Each edge gets the filter that the other edges give, so that a wrong sign cannot confirm itself. */
  fit(signs: Float64Array): void {
    const { whitened, weights, leverage, factor } = this;
    for (let i = 0; i < SLICES; i++) {
      let sum = 0;
      for (let k = 0; k < FRAME_EDGES; k++) sum += signs[k] * whitened[k * SLICES + i];
      weights[i] = sum;
    }
    for (let k = 0; k < FRAME_EDGES; k++) {
      let value = 0;
      for (let i = 0; i < SLICES; i++) value += weights[i] * whitened[k * SLICES + i];
      this.sizes[k] = (value - leverage[k] * signs[k]) / (1 - leverage[k]);
    }
    this.noiseGain = 0;
    for (let i = SLICES - 1; i >= 0; i--) {
      for (let j = i + 1; j < SLICES; j++) weights[i] -= factor[j * SLICES + i] * weights[j];
      weights[i] *= factor[i * SLICES + i];
      this.noiseGain += weights[i] * weights[i];
    }
  }

  private factorise(slices: Float64Array): void {
    const { factor } = this;
    let power = 0;
    for (let i = 0; i < SLICES; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let at = 0; at < slices.length; at += SLICES) sum += slices[at + i] * slices[at + j];
        factor[i * SLICES + j] = sum;
      }
      power += factor[i * SLICES + i] / SLICES;
    }
    for (let i = 0; i < SLICES; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = factor[i * SLICES + j] + (i === j ? RIDGE * power : 0);
        for (let m = 0; m < j; m++) sum -= factor[i * SLICES + m] * factor[j * SLICES + m];
        factor[i * SLICES + j] = i === j ? 1 / Math.sqrt(sum) : sum * factor[j * SLICES + j];
      }
    }
  }
}
