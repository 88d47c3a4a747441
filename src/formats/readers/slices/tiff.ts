// The slices in a TIFF file. Samples keep their stored values.
// It is our own reader, since no library that was tried is right for scans. tiff 7.1 gives signed samples as unsigned,
// and refuses BigTIFF. utif2 4.1 gives bytes in place of samples. Neither it nor geotiff 3.0 returns from a file whose
// pages form a loop, and all three find one slice in a stack that ImageJ saved with a single directory.

import { counted } from '../../../kernels/support/text.ts';
import { damaged, type ReadContext, requireBytes } from '../reader.ts';
import { channelAmong } from '../volumes/volume.ts';
import type { Slice, Slices } from './stack.ts';
import { descriptionOf, slicesAmong } from './tiff-axes.ts';
import { directoriesOf, MOST_PAGES } from './tiff-directory.ts';
import { Page } from './tiff-page.ts';

export async function openTiff(bytes: Uint8Array, context: ReadContext, alone: boolean): Promise<Slices> {
  const directories = directoriesOf(bytes);
  const pages = directories.map((directory) => new Page(directory));
  const [first] = pages;
  const description = await descriptionOf(directories[0], first, context);
  // ImageJ and tifffile may describe only the first image, and put the others straight after it.
  const mayRunOn = pages.length === 1 && first.depth === 1 && !first.isCompressed;
  const runsOn = mayRunOn && (alone || description.count * first.leastBytes <= bytes.length - first.start);
  const depthOf = (page: Page) => (runsOn ? description.count : page.depth);
  const held = pages.reduce((sum, page) => sum + depthOf(page), 0);
  if (alone && held < description.count)
    throw damaged(`The description promises ${description.count} images, but there are ${held}`);
  const needed = Math.floor(pages.reduce((sum, page) => sum + depthOf(page) * page.leastBytes, 0));
  requireBytes(needed, bytes.length, `${counted(held, 'page')} of ${first.width} × ${first.height} pixels`);
  if (held > MOST_PAGES) throw damaged(`The file claims ${counted(held, 'page')}`);
  const images = pages.flatMap((page) =>
    Array.from({ length: depthOf(page) }, (_, image): Slice => {
      const { width, height, channels } = page;
      return { width, height, read: (sink) => page.read(sink, image, channelAmong(channels, context)) };
    }),
  );
  const slices = slicesAmong(held, description, alone, context).map((image) => images[image]);
  if (slices.length === 0) throw damaged('The description places no image in this channel');
  return { slices, spacing: description.spacing };
}
