/** The front panel as the console mirrors it. */
export interface PanelView {
  /** The display now: RGB565 pixels, row by row. `revision` changes when they do. */
  picture(): {
    readonly width: number;
    readonly height: number;
    readonly pixels: Uint16Array;
    readonly revision: number;
  };
  /** The screen in words, for a screen reader. */
  describe(): string;
  /** From left to right, with the encoder's push. */
  readonly buttons: readonly { readonly name: string; readonly label: string }[];
  /** Whether each LED is lit, by its legend. */
  leds(): Readonly<Record<string, boolean>>;
  setButton(name: string, down: boolean): void;
  /** Turns the encoder; above zero is clockwise. */
  turn(clicks: number): void;
}
