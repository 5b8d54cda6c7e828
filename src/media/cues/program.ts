import { assembleProgram } from '../../engine/cues/assemble.js';
import type { CompiledShow } from '../../engine/cues/compile.js';
import type { CueProgram } from '../../engine/cues/program.js';
import { encodeOsc } from '../osc.js';

/** What a ShowPlayer loads. It holds at any rate, and survives `postMessage`. */
export function buildProgram(compiled: CompiledShow, revision = 0): CueProgram {
  return assembleProgram(compiled, revision, encodeOsc);
}
