/** Names and addresses that a tool or a tutorial has supplied, and that stand for no one person. */

const wordsIn = (text: string): Set<string> => new Set(text.split(/\s+/));

// Names that say nothing about who someone is, folded and run together.
export const NO_NAMES: ReadonlySet<string> = wordsIn(`admin administrator author convertrepo cvs2svn
  deleteduser ec2user firstlast firstnamelastname fullname git gituser global me myname name noauthor
  nobody noname none null pi root svn2git system systemadministrator ubuntu undefined unknown
  unknownauthor unknownuser user useremail username vagrant yourfullname yourname yournamehere
  yourusername`);
// Anyone may choose these names, so they are shown but join nobody.
export const GENERIC_NAMES: ReadonlySet<string> = wordsIn(`anon anonymous contributor na test
  testuser translator`);

const NO_ADDRESS = /^\W*(?:none|null|unknown|undefined|e-?mail|n\/a|no-?email|root|user)?\W*$/;
const ANY_MAILBOX =
  /^(?:your?|my[._-]?e-?mail|me|e-?mail|mail|name|user(?:name)?|root|admin|test|none|unknown|nobody|devnull|git|ubuntu|vagrant|pi|anonymous)@/;
const ANY_HOST =
  /@(?:(?:example|email|domain|yourdomain|test)\.(?:com|org|net)|localhost|none|unknown|ubuntu|debian|raspberrypi|[^@]*(?:localdomain|\(none\)))$/;
// A service's own noreply address, an import's "(no author)", a tutorial's "you", or no letter or
// digit before the @.
const IMPERSONAL =
  /^(?:no-?reply|\(no author\)|your[._-]?(?:e-?mail|name)|[ -/:-?[-`{-~]*)@|^you@.*(?:your|example)|^(?:hosted|noreply[+-][^@]*)@weblate\.org$/;
// The address that git makes up from the user and host names when none is configured.
const LOCAL_HOST =
  /^[^@]*$|@[^.]*$|[.@](?:local|localdomain|localhost|lan|home|internal|vm|fritz\.box|\(none\)|\d+)$/;

/** An address in lower case. Empty for a placeholder, which joins nobody. */
export function addressKey(email: string): string {
  const key = email.trim().toLowerCase();
  const placeholder = key.includes("@")
    ? IMPERSONAL.test(key) || (ANY_MAILBOX.test(key) && ANY_HOST.test(key))
    : NO_ADDRESS.test(key.slice(0, 100));
  return placeholder ? "" : key;
}

/** Whether an address names a machine, which gets no mail and may have several users. */
export function isLocal(address: string): boolean {
  return LOCAL_HOST.test(address.slice(-300));
}

export function mailboxOf(address: string): string {
  const at = address.indexOf("@");
  return at < 0 ? address : address.slice(0, at);
}
