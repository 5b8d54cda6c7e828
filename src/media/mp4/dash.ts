// A DASH manifest: where its first video segments are, and what it says of their timing.
import { InputError, messageOf } from '../../engine/errors.js';
import type { Rate } from '../../engine/timecode/rate.js';
import { rateOfSpeed } from '../wav/speed.js';
import { childOf, childrenOf, parseXml, textOf, type XmlElement } from '../xml.js';
import type { RandomAccess } from './boxes.js';
import { type MovieTiming, readMovie } from './movie.js';

/** Opens a segment, given its address as the manifest has it: usually relative to the manifest. */
export type SegmentLoader = (address: string) => Promise<RandomAccess>;

interface Manifest {
  header: string | undefined;
  segment: string | undefined;
  timescale: number;
  offsetTicks: number;
  rate: Rate | undefined;
}

export const MAX_MANIFEST_BYTES = 16 << 20;

export const isManifest = (start: string): boolean => /<(\w+:)?MPD[\s>]/.test(start);

/** From the representation out to the manifest's root: the order in which values are inherited. */
function videoLevels(root: XmlElement | undefined): XmlElement[] {
  for (const period of childrenOf(root, 'Period')) {
    for (const set of childrenOf(period, 'AdaptationSet')) {
      for (const representation of childrenOf(set, 'Representation')) {
        const said = [representation, set].flatMap((level) =>
          ['@mimeType', '@contentType'].map((name) => textOf(level, name)),
        );
        if (root && said.some((kind) => kind?.startsWith('video'))) return [representation, set, period, root];
      }
    }
  }
  throw new InputError('the manifest lists no video');
}

function firstText(elements: (XmlElement | undefined)[], name: string): string | undefined {
  return elements.map((element) => textOf(element, name)).find(Boolean);
}

function resolveAddress(base: string, address: string): string {
  return /^(\w+:|\/)/.test(address) ? address : base.slice(0, base.lastIndexOf('/') + 1) + address;
}

function parseManifest(text: string): Manifest {
  const levels = videoLevels(childOf(parseXml(text), 'MPD'));
  const layouts = levels.flatMap((level) =>
    ['SegmentTemplate', 'SegmentList', 'SegmentBase'].map((name) => childOf(level, name)),
  );
  const inLayouts = (name: string): (XmlElement | undefined)[] => layouts.map((layout) => childOf(layout, name));
  const values: Record<string, string | undefined> = {
    RepresentationID: textOf(levels[0], '@id'),
    Bandwidth: textOf(levels[0], '@bandwidth'),
    Number: firstText(layouts, '@startNumber') ?? '1',
    Time:
      firstText(
        inLayouts('SegmentTimeline').map((timeline) => childOf(timeline, 'S')),
        '@t',
      ) ?? '0',
  };
  const base = levels
    .map((level) => textOf(level, 'BaseURL') ?? '')
    .reduceRight((outer, inner) => (inner ? resolveAddress(outer, inner) : outer));
  const fill = (template: string): string =>
    template.replace(/\$(\w*)(?:%0(\d\d?)d)?\$/g, (_, name, width) =>
      name ? `${values[name] ?? ''}`.padStart(Number(width ?? 0), '0') : '$',
    );
  const address = (template: string | undefined): string | undefined =>
    template ? resolveAddress(base, fill(template)) : undefined;
  const wholeFile = /[^/]$/.test(base) ? base : undefined;
  return {
    header:
      address(firstText(layouts, '@initialization') ?? firstText(inLayouts('Initialization'), '@sourceURL')) ??
      wholeFile,
    segment: address(firstText(layouts, '@media') ?? firstText(inLayouts('SegmentURL'), '@media')) ?? wholeFile,
    timescale: Number(firstText(layouts, '@timescale')) || 0,
    offsetTicks: Number(firstText(layouts, '@presentationTimeOffset')) || 0,
    rate: rateOfSpeed(firstText(levels, '@frameRate') ?? firstText(levels, '@maxFrameRate')),
  };
}

/** If the segments cannot be read, the manifest's own frame rate serves, and `warning` says why. */
export async function readDash(
  text: string,
  load: SegmentLoader,
  usualTimescale = 0,
): Promise<MovieTiming & { warning?: string }> {
  const { header, segment, timescale, offsetTicks, rate } = parseManifest(text);
  try {
    if (!segment) throw new InputError('the manifest names no segment');
    const media = await load(segment);
    const movie = await readMovie(
      header && header !== segment ? await load(header) : media,
      media,
      timescale || usualTimescale,
    );
    if (!movie.rate) throw new InputError('its first segment gives no frame durations');
    return { ...movie, offsetSeconds: Math.max(0, (movie.offsetSeconds ?? 0) - offsetTicks / (timescale || 1)) };
  } catch (error) {
    if (!rate) throw error;
    return {
      rate,
      timescale: timescale || undefined,
      fragmented: true,
      warning: `the rate is the manifest's own, as ${messageOf(error)}`,
    };
  }
}
