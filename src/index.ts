export { InputError } from './engine/errors.js';
export { parseRate, RATES, type Rate } from './engine/timecode/rate.js';
