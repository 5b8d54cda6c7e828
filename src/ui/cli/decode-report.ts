// What `decode` prints for people.
import type { RecordingReport } from '../../engine/ltc/recording/report.js';
import { faultsOf } from '../../engine/ltc/recording/wording.js';
import { BREAK_COLUMNS, breakRows, countBreaks, recordingFacts } from '../../media/audio/ltc-findings.js';
import type { LtcReading } from '../../media/audio/read-ltc.js';
import { formatColumns } from './columns.js';
import { formatFacts } from './facts.js';

function listBreaks(report: RecordingReport): string {
  const unlisted = countBreaks(report) - report.breaks.length;
  return `\n${formatColumns(BREAK_COLUMNS, breakRows(report))}\n${unlisted > 0 ? `and ${unlisted} more\n` : ''}`;
}

export function formatReport(report: RecordingReport, reading: LtcReading, channels: number): string {
  const breakCount = countBreaks(report);
  const faults = faultsOf(report).map(({ text }) => text);
  const facts = formatFacts([
    ...recordingFacts(report, reading, channels, '; see --channel'),
    ['Health', faults.join('\n') || 'good'],
    ['Breaks', breakCount || 'none'],
  ]);
  return `${facts}\n${breakCount > 0 ? listBreaks(report) : ''}`;
}
