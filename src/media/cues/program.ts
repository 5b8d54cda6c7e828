import { type OscArgInput, toBuffer } from 'osc-min';
import type { OscArgument } from '../../engine/cues/actions.js';
import { assembleProgram, type OscEncoder } from '../../engine/cues/assemble.js';
import type { CompiledShow } from '../../engine/cues/compile.js';
import type { CueProgram } from '../../engine/cues/program.js';

function typed(value: OscArgument): OscArgInput {
  if (typeof value === 'object') return { type: 'float', value: value.float };
  if (typeof value === 'number') return Number.isInteger(value) ? { type: 'integer', value } : { type: 'float', value };
  return value;
}

const encodeOsc: OscEncoder = ({ address, args }) => {
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args: args.map(typed) });
  return new Uint8Array(buffer, byteOffset, byteLength);
};

/** What a ShowPlayer loads. It holds at any rate, and survives `postMessage`. */
export function buildProgram(compiled: CompiledShow, revision = 0): CueProgram {
  return assembleProgram(compiled, revision, encodeOsc);
}
