/** Everything that timecode can come in by. A record names an input by its place in this list. */
export const INPUT_NAMES = ['ltc-a', 'ltc-b', 'mtc-din', 'mtc-usb', 'mtc-rtp', 'link', 'artnet', 'clock'] as const;

export type InputName = (typeof INPUT_NAMES)[number];

/** The kind of timecode that an input carries. */
export type SourceKind = 'ltc' | 'mtc' | 'link' | 'artnet' | 'clock';

export const NO_INPUT = -1;

const TITLES: Readonly<Record<InputName, string>> = {
  'ltc-a': 'LTC A',
  'ltc-b': 'LTC B',
  'mtc-din': 'MTC',
  'mtc-usb': 'USB MTC',
  'mtc-rtp': 'RTP-MIDI',
  link: 'Link',
  artnet: 'Art-Net',
  clock: 'Clock',
};

export function inputIndex(name: InputName): number {
  return INPUT_NAMES.indexOf(name);
}

export function inputTitle(name: InputName): string {
  return TITLES[name];
}

export function kindOf(name: InputName): SourceKind {
  return name.split('-')[0] as SourceKind;
}
