const MAX_LENGTH = 200;
const ALREADY_CLEAN = /^[!-~]+(?: [!-~]+)*$/;

/** A name, address or login as one line of plain text of at most 200 characters. */
export function cleanText(text: string): string {
  if (text.length <= MAX_LENGTH && ALREADY_CLEAN.test(text)) return text;
  const line = withoutControls(text.replace(/[\t\n\r]/g, " "))
    .replace(/\s+/g, " ")
    .normalize("NFC")
    .trim();
  return [...line.slice(0, MAX_LENGTH * 2)].slice(0, MAX_LENGTH).join("").trimEnd();
}

/** Drops what a terminal would obey rather than show. Tabs and line feeds stay. */
export function withoutControls(text: string): string {
  // Node takes over a millisecond to build the second pattern.
  if (!/[^\t\n -~\xa0-\u024f]/.test(text)) return text;
  return text.replace(
    /(?![\t\n])[\p{Cc}\p{Bidi_Control}\p{Cs}\p{Noncharacter_Code_Point}\ufeff]/gu,
    "",
  );
}

/** The URL if it is fit to be a link: `http(s)` or `mailto`, in one piece. */
export function safeUrl(url: string): string | undefined {
  const text = withoutControls(url).trim();
  return /^(?:https?:\/\/|mailto:)\S{1,2000}$/i.test(text) ? text : undefined;
}

/** A URL that can stand between round or angle brackets. */
export function withoutBrackets(url: string): string {
  return url.replace(/[()<>]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Text as it reads, whatever its padding and the form of its accents. */
export function squeeze(text: string): string {
  const tight = /\s\s|[^ -~]/.test(text) ? text.normalize("NFC").replace(/\s+/g, " ") : text;
  return tight.trim();
}
