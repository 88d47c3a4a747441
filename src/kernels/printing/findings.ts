// What is said of a print, in the editor and on the command line.

import { counted, figure, listed, placeText } from '../support/text.ts';
import { bettiText } from '../verdict/findings.ts';
import type { Print } from './check.ts';
import { type Fault, type FaultKind, LARGE_CUP } from './survey.ts';

export const FAULT_NAMES: Record<FaultKind, string> = {
  island: 'island',
  trap: 'resin trap',
  cup: 'suction cup',
  piece: 'loose piece',
};

export function sizeText({ kind, area, volume }: Fault): string {
  return kind === 'island' ? `${figure(area, 3)} mm²` : `${figure(volume, 3)} mm³`;
}

/** People count layers from 1, as the slice view does. */
export function whereText({ layer, place }: Fault): string {
  return `layer ${figure(layer + 1)} at ${placeText(place)} mm`;
}

export function countsText({ islands, traps, cups, largeCups }: Print): string {
  const large = cups > 0 ? ` (${largeCups ? figure(largeCups) : 'none'} of ${LARGE_CUP} mm³ or more)` : '';
  return `${counted(islands, FAULT_NAMES.island)}, ${counted(traps, FAULT_NAMES.trap)}, ${counted(cups, FAULT_NAMES.cup)}${large}`;
}

/** What was done to the part and what that cost; undefined when nothing was. */
export function remedyText({ up, orientations, remedies, betti }: Print): string | undefined {
  const turn =
    orientations > 1 ? [`${up} is up, the best of ${orientations} orientations.`] : up === 'z' ? [] : [`${up} is up.`];
  if (!remedies) return turn[0];
  const { plate, sunk, props, removed, addedVolume, before } = remedies;
  const done = [
    plate > 0 && `a plate of ${figure(plate)} mm${sunk > 0 ? ` that takes in the lowest ${figure(sunk)} mm` : ''}`,
    props > 0 && counted(props, 'prop'),
    removed > 0 && `${counted(removed, 'island')} removed`,
  ].filter((text) => text !== false);
  const changes = [['piece'], ['loop'], ['sealed cavity', 'sealed cavities']].flatMap(([one, many], k) => {
    const change = betti[k] - before.betti[k];
    return change === 0 ? [] : `${counted(Math.abs(change), one, many)} ${change > 0 ? 'more' : 'fewer'}`;
  });
  const share = before.volume > 0 ? ` (${figure((100 * Math.abs(addedVolume)) / before.volume, 2)}%)` : '';
  const resin = `${figure(Math.abs(addedVolume), 3)} mm³${share} ${addedVolume < 0 ? 'less' : 'more'} resin`;
  const cost = listed([resin, ...(changes.length > 0 ? changes : ['the same topology'])], 'and');
  return [...turn, `With ${listed(done, 'and')}: ${cost}.`].join(' ');
}

/** How the images differ from the part that was promised; undefined when they do not. */
export function differenceText(file: string, { betti, promised, remedies }: Print): string | undefined {
  if (!promised || betti.every((count, k) => count === promised[k])) return undefined;
  const ownPart = remedies?.before.betti ?? betti;
  const cause = ownPart.every((count, k) => count === promised[k])
    ? 'The remedies made that difference.'
    : `Gaps and slivers near the size of a pixel or a sample come out differently${remedies ? `: without the remedies the images make ${bettiText(ownPart)}` : ''}.`;
  return `The images of ${file} make ${bettiText(betti)}, where the part has ${bettiText(promised)}. ${cause}`;
}
