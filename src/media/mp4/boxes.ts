// Finds boxes in MP4 and MOV without reading the rest, and has mp4box parse the few that matter. Given a whole
// movie, mp4box builds an object for every sample: gigabytes for an hour of PCM, or for a count that lies.
import { BoxParser, DataStream, MP4BoxBuffer } from 'mp4box';
import { InputError } from '../../engine/errors.js';

/** Bytes that can be read at any place: a file, a Blob, an array. */
export interface RandomAccess {
  readonly sizeBytes: number;
  /** Fills `into` from `position`, and resolves to the bytes read. */
  read(into: Uint8Array, position: number): Promise<number>;
}

export interface BoxPlace {
  type: string;
  start: number;
  body: number;
  end: number;
}

type Parsers = typeof BoxParser.box;
type Leaf = 'mvhd' | 'tkhd' | 'mdhd' | 'stts' | 'ctts' | 'elst' | 'stco' | 'co64' | 'trex' | 'tfhd' | 'tfdt' | 'trun';

const MAX_BOXES = 20_000;
const MAX_TABLE_ROWS = 4096;
const MAX_ROW_BYTES = 20;
const TABLES: readonly string[] = ['stts', 'ctts', 'elst', 'stco', 'co64', 'trun'];

export async function bytesAt(source: RandomAccess, position: number, length: number): Promise<DataView> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.sizeBytes - position)));
  return new DataView(bytes.buffer, 0, await source.read(bytes, position));
}

export function fourCharacters(view: DataView, at: number): string {
  return String.fromCharCode(...new Uint8Array(view.buffer, 0, view.byteLength).subarray(at, at + 4));
}

/** Reads one file's boxes, of which it looks at a limited number. */
export class BoxReader {
  private visited = 0;

  constructor(readonly source: RandomAccess) {}

  /** The boxes of one type in `parent`, or at the top of the file. */
  async *children(parent: BoxPlace | undefined, type: string): AsyncGenerator<BoxPlace> {
    const end = parent?.end ?? this.source.sizeBytes;
    for (let start = parent?.body ?? 0; start + 8 <= end; ) {
      if (++this.visited > MAX_BOXES)
        throw new InputError(`what was looked for is not in the first ${MAX_BOXES} boxes`);
      const header = await bytesAt(this.source, start, 16);
      const isLong = header.getUint32(0) === 1 && header.byteLength === 16;
      const size = isLong ? Number(header.getBigUint64(8)) : header.getUint32(0) || end - start;
      const place = {
        type: fourCharacters(header, 4),
        start,
        body: start + (isLong ? 16 : 8),
        end: Math.min(end, start + size),
      };
      if (place.end < place.body) return;
      if (place.type === type) yield place;
      start = place.end;
    }
  }

  /** The first box at a path such as `mdia/minf/stbl`. */
  async find(parent: BoxPlace | undefined, path: string): Promise<BoxPlace | undefined> {
    const [type, ...rest] = path.split('/');
    for await (const box of this.children(parent, type)) return rest.length > 0 ? this.find(box, rest.join('/')) : box;
    return undefined;
  }

  /** The start of the body of the first box at `path`. */
  async body(parent: BoxPlace, path: string, length: number): Promise<DataView | undefined> {
    const box = await this.find(parent, path);
    return box && bytesAt(this.source, box.body, Math.min(length, box.end - box.body));
  }

  /** Of a table, only the first rows are read. */
  async parse<T extends Leaf>(box: BoxPlace, type: T): Promise<InstanceType<Parsers[T]>> {
    const view = await bytesAt(
      this.source,
      box.body,
      Math.min(box.end - box.body, 16 + MAX_TABLE_ROWS * MAX_ROW_BYTES),
    );
    try {
      if (TABLES.includes(type)) view.setUint32(4, Math.min(view.getUint32(4), MAX_TABLE_ROWS));
      const parsed = new BoxParser.box[type](view.byteLength + 8);
      parsed.hdr_size = 8;
      parsed.parse(new DataStream(MP4BoxBuffer.fromArrayBuffer(view.buffer as ArrayBuffer, 0)) as never);
      return parsed as InstanceType<Parsers[T]>;
    } catch {
      throw new InputError(`the "${type}" box at byte ${box.start} is damaged`);
    }
  }

  async leaf<T extends Leaf>(parent: BoxPlace | undefined, type: T): Promise<InstanceType<Parsers[T]> | undefined> {
    const box = parent && (await this.find(parent, type));
    return box && this.parse(box, type);
  }
}
