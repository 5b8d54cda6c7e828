// What the WAV parsers read from. It needs no Node, so a page can use them.

export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** Null for a pipe, which can be read only forwards. */
  readonly sizeBytes: number | null;
  /** Fills `into` from `position`, and resolves to the bytes read: fewer only at the end. */
  read(into: Uint8Array, position: number): Promise<number>;
  close(): Promise<void>;
}

/** Up to `length` bytes from `position`. The caller bounds `length`. */
export async function readView(source: ByteSource, position: number, length: number): Promise<DataView> {
  const bytes = new Uint8Array(length);
  return new DataView(bytes.buffer, 0, await source.read(bytes, position));
}

/** A few bytes, each as one character. */
export function charactersOf({ buffer, byteLength }: DataView): string {
  return String.fromCharCode(...new Uint8Array(buffer, 0, byteLength));
}

/** A File is a Blob. */
export function blobSource(blob: Blob, name = 'the file'): ByteSource & { readonly sizeBytes: number } {
  return {
    name,
    sizeBytes: blob.size,
    async read(into, position): Promise<number> {
      const piece = new Uint8Array(await blob.slice(position, position + into.length).arrayBuffer());
      into.set(piece);
      return piece.length;
    },
    close: async () => {},
  };
}
