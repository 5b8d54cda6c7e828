// Programs in shared memory, so that the wire thread takes up a show of any size without copying it.
import { ABANDONED_S, type CueProgram } from '../../engine/cues/program.js';

type Numbers = Uint8Array | Uint32Array | Float64Array;
type NumbersKind = new (buffer: SharedArrayBuffer, offset: number, length: number) => Numbers;

/** With room to spare for a turn that began just before its sender would count as abandoned. */
const LEFT_S = 2 * ABANDONED_S;

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

/** A copy of plain data, with each typed array replaced. */
function mapArrays<Value>(value: Value, replace: (array: Numbers) => Numbers): Value {
  if (ArrayBuffer.isView(value)) return replace(value as unknown as Numbers) as Value;
  if (Array.isArray(value)) return value.map((inner) => mapArrays(inner, replace)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, mapArrays(inner, replace)])) as Value;
}

function sizeOf(program: CueProgram): number {
  let bytes = 0;
  mapArrays(program, (array) => {
    bytes += padded(array.byteLength);
    return array;
  });
  return bytes;
}

function copyInto(memory: SharedArrayBuffer, program: CueProgram): CueProgram {
  let offset = 0;
  return mapArrays(program, (array) => {
    const copy = new (array.constructor as NumbersKind)(memory, offset, array.length);
    copy.set(array);
    offset += padded(array.byteLength);
    return copy;
  });
}

/**
 * The wire thread hardly ever collects garbage, and would keep the memory of every edit alive. So the memory of a
 * program that it has left is used again. Each program has a `Note`, which is kept for as long as it may be playing.
 */
export class ProgramStore<Note> {
  private inUse: { readonly memory: SharedArrayBuffer; readonly program: CueProgram; readonly note: Note }[] = [];
  private readonly free: SharedArrayBuffer[] = [];

  add(built: CueProgram, note: Note): CueProgram {
    const bytes = sizeOf(built);
    const fitting = this.free.findIndex(({ byteLength }) => byteLength >= bytes);
    const [memory] =
      fitting < 0 ? [new SharedArrayBuffer(2 ** Math.ceil(Math.log2(bytes)))] : this.free.splice(fitting, 1);
    const program = copyInto(memory, built);
    this.inUse.push({ memory, program, note });
    return program;
  }

  noteOf(revision: number): Note | undefined {
    return this.inUse.find(({ program }) => program.revision === revision)?.note;
  }

  /** Frees each program that has lain unused while a later one played. */
  sweep(): void {
    let laterUsedS = Number.NEGATIVE_INFINITY;
    const kept = this.inUse.toReversed().filter(({ memory, program }) => {
      const isLeft = laterUsedS - program.usedS[0] > LEFT_S;
      laterUsedS = Math.max(laterUsedS, program.usedS[0]);
      if (isLeft) this.free.push(memory);
      return !isLeft;
    });
    this.inUse = kept.reverse();
  }
}
