import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.ts';

/** Windows-1252 differs from Latin-1 only from 0x80 to 0x9f. Some versions of Node's decoder confuse the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface DecodedText {
  text: string;
  /** The first line that was not UTF-8, when the file was read as Windows-1252. */
  legacyLine?: number;
}

/** Text as people save it: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or Windows-1252. */
export function decodeText(bytes: Buffer, name: string): DecodedText {
  const wide = decodeWide(bytes, name);
  if (wide === undefined && bytes.subarray(0, 4096).includes(0)) {
    throw new InputError(`${name} is a binary file, not YAML or JSON. If it is an archive, unpack it first.`);
  }
  if (wide !== undefined || isUtf8(bytes)) return { text: tidy(wide ?? bytes.toString('utf8')) };
  const latin = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const legacyLine = latin.split('\n').findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
  const text = latin.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  return { text: tidy(text), legacyLine };
}

function tidy(text: string): string {
  const unmarked = text.replace(/^\uFEFF+/, '');
  const unpadded = unmarked.endsWith('\x1a') ? unmarked.slice(0, -1) : unmarked;
  return unpadded.includes('\r') ? unpadded.replace(/\r+\n|\r/g, '\n') : unpadded;
}

/** Without a mark, the first character is ASCII, so its zero bytes give the encoding away. */
function decodeWide(bytes: Buffer, name: string): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  const utf32 = /^(fffe0000|(?!00)..000000)/.test(start)
    ? 'le'
    : /^(0000feff|000000(?!00))/.test(start)
      ? 'be'
      : undefined;
  const utf16 = /^(fffe|(?!00)..00)/.test(start) ? 'le' : /^(feff|00(?!00))/.test(start) ? 'be' : undefined;
  try {
    if (utf32) return decodeUtf32(utf32 === 'le' ? bytes : Buffer.from(bytes).swap32());
    return utf16 && (utf16 === 'le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  } catch {
    throw new InputError(`${name} starts like UTF-${utf32 ? 32 : 16} text but is not. Save it as UTF-8.`);
  }
}

function decodeUtf32(bytes: Buffer): string {
  const narrow = Buffer.alloc(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at += 4) size += narrow.write(String.fromCodePoint(bytes.readUInt32LE(at)), size);
  return narrow.toString('utf8', 0, size);
}
