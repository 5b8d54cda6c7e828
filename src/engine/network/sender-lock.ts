import { copyPlace, isSamePlace, type Place } from './address.js';

/** Shorter than the default freewheel, so that a backup which agrees takes over without a break. */
const HOLD_S = 1;
/** How long a sender is still shown after its last packet. */
const SHOWN_S = 3;
const NEVER = Number.NEGATIVE_INFINITY;

/** A sender naming a frame. */
export interface Claim extends Place {
  atS: number;
  frame: number;
}

function emptyClaim(): Claim {
  return { address: 0, port: 0, atS: NEVER, frame: 0 };
}

function copyClaim(from: Readonly<Claim>, into: Claim): void {
  copyPlace(from, into);
  into.atS = from.atS;
  into.frame = from.frame;
}

/**
 * Keeps an input to one sender. The first holds it until it has been silent for a second, or has stood still for a
 * second while another runs.
 */
export class SenderLock {
  readonly holder: Claim = emptyClaim();
  /** The last that was turned away. */
  readonly rival: Claim = emptyClaim();
  private movedS = NEVER;
  private hasUsedPortTwice = false;

  /** @param portsMayChange Whether a sender may open a new socket for each packet, as a shell script does. */
  constructor(private readonly portsMayChange: boolean) {}

  judge(claim: Readonly<Claim>): 'same' | 'new' | 'rival' {
    const { holder, rival } = this;
    const isHolder = isSamePlace(claim, holder);
    if (isHolder || (this.portsMayChange && this.hasChangedPort(claim))) {
      if (claim.frame !== holder.frame) this.movedS = claim.atS;
      this.hasUsedPortTwice = isHolder;
      copyClaim(claim, holder);
      return 'same';
    }
    const runs = isSamePlace(claim, rival) && claim.frame !== rival.frame;
    if (claim.atS - (runs ? this.movedS : holder.atS) <= HOLD_S) {
      copyClaim(claim, rival);
      return 'rival';
    }
    if (isSamePlace(claim, rival)) rival.atS = NEVER;
    copyClaim(claim, holder);
    this.movedS = claim.atS;
    this.hasUsedPortTwice = false;
    return 'new';
  }

  private hasChangedPort(claim: Readonly<Claim>): boolean {
    const { holder } = this;
    return !this.hasUsedPortTwice && claim.address === holder.address && Math.abs(claim.frame - holder.frame) === 1;
  }
}

export function isRecent(claim: Readonly<Claim>, moment: Readonly<{ nowS: number }>): boolean {
  return moment.nowS - claim.atS < SHOWN_S;
}
