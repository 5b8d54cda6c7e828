// The kinds of setting. The command line, menu, web form, OSC, stored file and reference page all derive from these.

export type SettingValue = string | number | boolean;

export interface Described {
  /** Short enough for the OLED: 16 characters at most. */
  readonly label: string;
  readonly help: string;
  /** Never shown by the API, and left out of presets. */
  readonly secret?: boolean;
  /** Changing it can break a running output, so the panel and the console ask first. */
  readonly disrupts?: boolean;
}

export type SettingSpec = Described &
  (
    | { readonly type: 'choice'; readonly default: string; readonly choices: readonly string[] }
    /** Some of `choices`, separated by commas, first first. */
    | { readonly type: 'order'; readonly default: string; readonly choices: readonly string[] }
    | { readonly type: 'switch'; readonly default: boolean }
    | {
        readonly type: 'number';
        readonly default: number;
        readonly min: number;
        readonly max: number;
        /** What one click changes. With a whole step, the value must be whole. */
        readonly step: number;
        readonly unit?: string;
      }
    | { readonly type: 'duration'; readonly default: string; readonly maxS: number }
    /** `HH:MM:SS:FF`, or one of `words`. */
    | {
        readonly type: 'timecode';
        readonly default: string;
        readonly signed?: boolean;
        readonly words?: readonly string[];
      }
    /** `HOST:PORT`, or `off`. A host by itself takes `standardPort`, if there is one. */
    | { readonly type: 'endpoint'; readonly default: string; readonly standardPort?: number }
    | {
        readonly type: 'text';
        readonly default: string;
        readonly maxLength: number;
        /** Throws an InputError for text that will not do. */
        readonly check?: (text: string) => void;
      }
  );

/** One page of the menu and of the web form. */
export interface SettingGroup {
  readonly title: string;
  readonly settings: Readonly<Record<string, SettingSpec>>;
}

type ValueOf<Spec> = Spec extends { type: 'choice'; choices: readonly (infer Choice)[] }
  ? Choice
  : Spec extends { type: 'switch' }
    ? boolean
    : Spec extends { type: 'number' }
      ? number
      : string;

/** The values of a group that was declared `as const satisfies SettingGroup`. */
export type ValuesOf<Group extends SettingGroup> = {
  readonly [Key in keyof Group['settings']]: ValueOf<Group['settings'][Key]>;
};
