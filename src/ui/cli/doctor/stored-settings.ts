import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../engine/errors.js';
import type { Settings } from '../../../engine/settings/schema.js';
import { openEnvelope } from '../../../runtime/store/document-format.js';
import { SETTINGS_FORMAT, settingsFrom } from '../../../runtime/store/settings-file.js';
import { absent, type Finding, ok, warning } from './finding.js';

/** Reads the box's settings. Opening the store itself would repair and write files under a box that is running. */
export async function peekAtSettings(
  folder: string,
  defaults: Settings,
): Promise<{ settings: Settings; finding: Finding }> {
  const path = join(folder, 'settings.json');
  if (!existsSync(path)) return { settings: defaults, finding: absent(`none are stored in ${folder}`) };
  let finding = ok(path);
  try {
    const { fields, version } = await openEnvelope(readFileSync(path), SETTINGS_FORMAT);
    const settings = settingsFrom(
      SETTINGS_FORMAT.parse(fields, version).settings,
      ({ message }) => {
        finding = warning(`${path}: ${message}`, 'Set it again; until then it has its default.');
      },
      defaults,
    );
    return { settings, finding };
  } catch (error) {
    const detail = `${path} cannot be used (${messageOf(error)}), so the defaults are checked`;
    const remedy = "Run this as the box's user. If the file is damaged, the box will start from its last good copy.";
    return { settings: defaults, finding: warning(detail, remedy) };
  }
}
