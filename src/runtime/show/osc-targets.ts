import { resolvePlace } from '../../drivers/network/resolve.js';
import { messageOf } from '../../engine/errors.js';
import type { Place } from '../../engine/network/address.js';
import type { Settings } from '../../engine/settings/schema.js';
import { OSC_TARGET_KEYS } from './plan.js';

interface Target {
  readonly text: string;
  peer: Place | null;
  problem: string | null;
  isLooking: boolean;
}

/** Looks up where cues send OSC, each target by itself, so that a name that is not found holds up no other. */
export class OscTargets {
  private readonly targets: Target[] = [];

  constructor(private readonly onChange: (peers: (Place | null)[]) => void) {}

  /** Also tries again for any name that was not found. */
  follow(settings: Settings): void {
    for (const [index, key] of OSC_TARGET_KEYS.entries()) {
      const text = settings[key];
      if (this.targets[index]?.text !== text) {
        this.targets[index] = { text, peer: null, problem: text === 'off' ? `${key} is off` : null, isLooking: false };
        this.publish();
      }
      const target = this.targets[index];
      if (text !== 'off' && !target.peer && !target.isLooking) void this.lookUp(target);
    }
  }

  /** Why nothing can be sent to a target, from 1. */
  problemOf(target: number): string | null {
    return this.targets[target - 1].problem;
  }

  private async lookUp(target: Target): Promise<void> {
    target.isLooking = true;
    try {
      target.peer = await resolvePlace(target.text);
      target.problem = null;
      this.publish();
    } catch (error) {
      target.problem = messageOf(error);
    }
    target.isLooking = false;
  }

  private publish(): void {
    this.onChange(this.targets.map(({ peer }) => peer));
  }
}
