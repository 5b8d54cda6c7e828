import { AtomicFile, type OutputOptions } from '../atomic-file.js';
import { BYTES_PER_SAMPLE, bytesPerSampleFrame, type WavOutputFormat, wavHeader } from './header.js';
import { packSamples } from './pcm.js';

const BUFFER_BYTES = 1 << 18;

/** Streams samples of any length to a WAV file, which takes its name only on `finish`. Past 4 GiB it is RF64. */
export class WavWriter {
  private readonly file: AtomicFile;
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly view = new DataView(this.buffer.buffer);
  private bufferedBytes = 0;
  private dataBytes = 0;

  constructor(
    path: string,
    private readonly format: WavOutputFormat,
    options?: OutputOptions,
  ) {
    this.file = new AtomicFile(path, options);
    // A pipe's header cannot be corrected later, so it claims as much as a plain WAV can hold.
    const claimedFrames = this.file.seekable ? 0 : Math.floor(0xffff_0000 / bytesPerSampleFrame(format));
    this.file.write(wavHeader(format, claimedFrames, true));
  }

  /** Appends samples from −1 to 1, with the channels interleaved. */
  write(samples: Float32Array): void {
    const width = BYTES_PER_SAMPLE[this.format.bits];
    for (let done = 0; done < samples.length; ) {
      if (BUFFER_BYTES - this.bufferedBytes < width) this.flush();
      const count = Math.min(samples.length - done, Math.floor((BUFFER_BYTES - this.bufferedBytes) / width));
      packSamples(samples.subarray(done, done + count), this.format.bits, this.view, this.bufferedBytes);
      this.bufferedBytes += count * width;
      done += count;
    }
  }

  finish(): void {
    this.flush();
    this.file.write(new Uint8Array(this.dataBytes % 2));
    const sampleFrames = Math.floor(this.dataBytes / bytesPerSampleFrame(this.format));
    if (this.file.seekable) this.file.write(wavHeader(this.format, sampleFrames, true), 0);
    this.file.finish();
  }

  /** Removes the unfinished file. It does nothing after `finish`, so it suits a `finally`. */
  discard(): void {
    this.file.discard();
  }

  private flush(): void {
    this.file.write(this.buffer.subarray(0, this.bufferedBytes));
    this.dataBytes += this.bufferedBytes;
    this.bufferedBytes = 0;
  }
}
