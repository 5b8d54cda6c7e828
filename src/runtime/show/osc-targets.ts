import type { Place } from '../../engine/network/address.js';
import type { Settings } from '../../engine/settings/schema.js';
import { PlaceFinder } from '../network/place-finder.js';
import { OSC_TARGET_KEYS } from './plan.js';

/** A receiver that is given by name may get a new address in mid-show. */
const LOOK_AGAIN_S = 3;

/** Looks up where cues send OSC, each target by itself, so that a name that is not found holds up no other. */
export class OscTargets {
  private finders: readonly PlaceFinder[] = [];
  private told = '';

  constructor(private readonly onChange: (places: (Place | null)[]) => void) {}

  /** Call it about once a second. */
  follow(settings: Settings): void {
    this.finders = OSC_TARGET_KEYS.map((key, index) =>
      this.finders[index]?.endpoint === settings[key] ? this.finders[index] : new PlaceFinder(settings[key]),
    );
    this.tell();
    for (const finder of this.finders)
      if (finder.endpoint !== 'off') void finder.look(finder.place ? LOOK_AGAIN_S : 0).then(() => this.tell());
  }

  /** Why nothing can be sent to a target, from 1. */
  problemOf(target: number): string | null {
    const { endpoint, place, problem } = this.finders[target - 1];
    if (endpoint === 'off') return `${OSC_TARGET_KEYS[target - 1]} is off`;
    return place ? null : problem;
  }

  private tell(): void {
    const places = this.finders.map(({ place }) => place);
    if (JSON.stringify(places) !== this.told) this.onChange(places);
    this.told = JSON.stringify(places);
  }
}
