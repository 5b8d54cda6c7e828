// What a screen says, apart from how it looks. Each display lays these out in its own way, and the words for a screen
// reader come from the same values.

export type Tone = 'plain' | 'dim' | 'accent' | 'good' | 'caution' | 'bad';

/** A state. The symbol, the word and the fill each tell it from the others without colour. */
export interface Badge {
  readonly symbol: string;
  readonly text: string;
  readonly tone: Tone;
  readonly solid: boolean;
}

export interface Row {
  readonly label: string;
  readonly value?: string;
  /** Stands in for the value where it costs the label nothing. */
  readonly aside?: string;
  readonly tone?: Tone;
  /** A bar from 0 to 1 between the label and the value. */
  readonly meter?: number;
  /** A sentence under the row, wrapped to fit. */
  readonly detail?: string;
}

/** One number to be read from across the room. */
export interface ReadoutPage {
  readonly kind: 'readout';
  readonly badge: Badge;
  readonly note: string;
  readonly digits: string;
  readonly tone: Tone;
  /** The digits are dark on a lit band. */
  readonly inverse?: boolean;
  readonly caption: Row;
  /** The OLED's last line holds the first of these three that is there. */
  readonly alert?: Row;
  readonly bar?: number;
  readonly footer?: Row;
  /** Up to three more figures, where there is room. */
  readonly fields: readonly Row[];
}

interface Titled {
  readonly title: string;
  readonly note?: string;
}

export interface ComparePage extends Titled {
  readonly kind: 'compare';
  readonly readouts: readonly (Row & { readonly digits: string })[];
  readonly summary: Row;
}

export interface ListPage extends Titled {
  readonly kind: 'list';
  readonly rows: readonly Row[];
  /** The row that is highlighted and kept in sight. */
  readonly selected?: number;
  /** It is a display and not a menu: it does not scroll, and is read out whole. */
  readonly pinned?: boolean;
  /** Without a selection, the row to start from. */
  readonly first?: number;
}

export interface EntryPage extends Titled {
  readonly kind: 'entry';
  /** The value, a character or a unit at a time. */
  readonly cells: readonly string[];
  /** The cell that the encoder changes, if it is not the whole value. */
  readonly cursor?: number;
  readonly hint: string;
  readonly help: string;
}

export interface NoticePage extends Titled {
  readonly kind: 'notice';
  readonly text: string;
  readonly tone: Tone;
  readonly choices: readonly string[];
  readonly selected: number;
}

export type Page = ReadoutPage | ComparePage | ListPage | EntryPage | NoticePage;

/** All that decides the pixels. */
export interface Scene {
  readonly page: Page;
  /** Shown on every page, so that no menu hides a loss. */
  readonly state: Badge;
  readonly timecode: string;
  /** A short answer to a press, over the foot of the page. */
  readonly toast: string | null;
  /** Counts up slowly, and moves the OLED's picture by a pixel against burn-in. */
  readonly orbit: number;
}
