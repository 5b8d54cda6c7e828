/** A device cannot be opened, or has gone. The message names it, says why, and says what to do. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';

  constructor(
    readonly device: string,
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(`${device}: ${reason}. ${remedy}`);
  }
}
