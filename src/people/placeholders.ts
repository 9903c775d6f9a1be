import { fold } from "../text/fold.ts";

const NAMES = new Set(
  [
    "admin administrator anonymous author ec2user firstlast fullname git myname name na noauthor",
    "nobody none null pi root test ubuntu undefined unknown user username vagrant yourfullname",
    "yourname",
  ]
    .join(" ")
    .split(" "),
);

const NO_ADDRESS = /^\W*(?:none|null|unknown|undefined|e-?mail|n\/a|no-?email|root|user)?\W*$/;
const ANY_MAILBOX =
  /^(?:you|your[._-]?(?:e-?mail|name)?|my[._-]?e-?mail|me|e-?mail|mail|name|user(?:name)?|root|admin|test|none|unknown|nobody|devnull|git|ubuntu|vagrant|pi)@/;
const ANY_HOST =
  /@(?:(?:example|email|domain|yourdomain|test)\.(?:com|org|net)|localhost|none|unknown|ubuntu|debian|raspberrypi|[^@]*(?:localdomain|\(none\)))$/;

/** A name blind to case, accents and spacing. Empty for a placeholder, which joins nobody. */
export function nameKey(name: string): string {
  const key = fold(name).replace(/\s+/g, "");
  const letters = key.replace(/[ -/:-@[-`{-~]+/g, "");
  return letters === "" || NAMES.has(letters) ? "" : key;
}

/** An address blind to case. Empty for a placeholder, which joins nobody. */
export function addressKey(email: string): string {
  const key = email.trim().toLowerCase();
  const placeholder = key.includes("@")
    ? /^(?:no-?reply)?@/.test(key) || (ANY_MAILBOX.test(key) && ANY_HOST.test(key))
    : NO_ADDRESS.test(key.slice(0, 100));
  return placeholder ? "" : key;
}

export function mailboxOf(address: string): string {
  return address.split("@")[0] ?? "";
}
