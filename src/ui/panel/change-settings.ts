import { InputError, messageOf } from '../../engine/errors.js';
import type { SettingsPatch } from '../../engine/settings/change.js';
import type { SettingsService } from '../box.js';

type Service = SettingsService & { changeForThisRun?(patch: SettingsPatch): Promise<void> };

/** If the disk has failed, the change is still put in force, so that Mute and unlocking always work. It then rejects. */
export async function changeSettings(settings: Service, patch: SettingsPatch): Promise<void> {
  try {
    await settings.change(patch);
  } catch (error) {
    if (error instanceof InputError || !settings.changeForThisRun) throw error;
    await settings.changeForThisRun(patch);
    throw new Error(`In force, but not stored. ${messageOf(error)}`);
  }
}
