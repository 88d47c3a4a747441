/** In pixels: twice the size that it is shown at. */
const SIDE = 128;

/** The middle square of an image, small, as a data address. */
export function thumbnailOf(image: ImageBitmap): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const [pen, side] = [canvas.getContext('2d'), Math.min(image.width, image.height)];
  if (pen) pen.imageSmoothingQuality = 'high';
  pen?.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, 0, 0, SIDE, SIDE);
  return canvas.toDataURL();
}
