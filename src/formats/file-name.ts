import { InputError } from '../kernels/support/errors.ts';
import { utf8 } from './encoding.ts';

/** File systems allow 255 bytes, and a file is first written under a longer name. */
const MOST_BYTES = 200;

const FAULTS: readonly (readonly [pattern: RegExp, fault: string])[] = [
  [/^$/, 'is empty'],
  [/[/\\]/, 'names a folder'],
  [/\.\./, 'has ".." in it'],
  [/^[.\s]|[.\s]$/, 'begins or ends with a dot or a space'],
  [/[<>:"|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/u, 'has a control character or one of < > : " | ? *'],
  [/^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i, 'is that of a device on Windows'],
];

/** Refuses all but a name that is one ordinary file in the output folder, on any system. */
export function checkPlainName(name: string): void {
  const fault =
    utf8(name).length > MOST_BYTES
      ? `is longer than ${MOST_BYTES} bytes`
      : FAULTS.find(([pattern]) => pattern.test(name))?.[1];
  if (!fault) return;
  throw new InputError(
    `The name ${JSON.stringify(name.slice(0, 60))} ${fault}. Give a plain file name, such as sheet.slc.`,
  );
}
