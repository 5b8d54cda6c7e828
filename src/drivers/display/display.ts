/** RGB565 pixels, row by row. On a display of one colour, any pixel but black is lit. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint16Array;
}

export type DisplayKind = 'oled' | 'tft';

export interface Display {
  readonly kind: DisplayKind;
  /** For people, such as `SSD1306 on /dev/i2c-1`. */
  readonly name: string;
  /**
   * Sends what differs from the last picture, at a `brightness` from 0 to 1. It never blocks the thread. Leave the
   * pixels alone, and show nothing else, until it settles. Rejects with a DeviceError if the display is gone or stuck.
   */
  show(picture: Picture, brightness: number): Promise<void>;
  /** Leaves the display dark. */
  close(): Promise<void>;
}
