/** Has no width, and keeps GitHub from seeing a mention, a reference, a link or an emoji in the text around it. */
const BREAK = '&#8203;';

/** One line that a terminal shows as it is, and in which a runner finds no workflow command. */
export function plainLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ')
    .replaceAll('##[', '# #[')
    .replace(/^(\s*):(?=:)/, '$1: ');
}

/** Markdown that reads as `text` and does nothing else. */
export function markdownText(text: string): string {
  return plainLine(text).replace(
    /[\\`*[\]|~$!]|(?<![a-z0-9])_|_(?![a-z0-9])|[&<>@#]|:(?=\S)|(?<=www)\.|(?<=\bGH)-|^\s*[-+=]|(?<=^\s*\d+)[.)]/gi,
    (found) => {
      if (found === '&' || found === '<' || found === '>') return `&#${found.charCodeAt(0)};`;
      const escaped = `\\${found.trim()}`;
      return /[@#:.-]/.test(found) ? escaped + BREAK : escaped;
    },
  );
}

/** A code span, safe inside a table too. */
export function markdownCode(text: string): string {
  return `\`${plainLine(text).replaceAll('`', "'").replace(/\\*\|/g, '\\|') || ' '}\``;
}

/** A description from a spec: its simple code spans are kept, and all else is text. */
export function markdownProse(text: string): string {
  const parts = plainLine(text)
    .trim()
    .split(/`([^`]{1,200})`/);
  return parts.map((part, index) => (index % 2 === 1 ? markdownCode(part) : markdownText(part))).join('');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
