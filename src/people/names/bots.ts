import type { Account } from "../../forge/forge.ts";
import { FORGE_KINDS, FORGES } from "../../forge/registry.ts";
import { fold, words } from "../../util/text/fold.ts";
import type { Identity } from "../../util/text/identity.ts";
import { isParticle } from "../../util/text/names.ts";
import { isGivenName } from "./common-names.ts";
import { mailboxOf } from "./placeholders.ts";

/** The author of the commits of `update --commit` if git has no identity. It is never listed. */
export const OWN_IDENTITY: Identity = {
  name: "md-authors-hook[bot]",
  email: "md-authors-hook@noreply.invalid",
};

const FORGE_BOTS = FORGES.flatMap(({ bots }) => bots ?? []);

// The addresses of bots and AI agents. A forge's own bots are in that forge's file. No rule goes by
// a given name, because people are called Claude, Devin and Jules too.
const ADDRESSES = new Set([
  ...FORGE_BOTS.flatMap(({ addresses = [] }) => addresses),
  "aider@aider.chat",
  "amp@ampcode.com",
  "badger@gitter.im",
  "bot@opendevin.com",
  "bot@renovateapp.com",
  "bot@stepsecurity.io",
  "codex@openai.com",
  "cursoragent@cursor.com",
  "imgbothelp@gmail.com",
  "noreply@aider.chat",
  "noreply@aider.dev",
  "noreply@anthropic.com",
  "opendevin@all-hands.dev",
  "opendevin@opendevin.ai",
  "openhands@all-hands.dev",
  "oz-agent@warp.dev",
  "pontoon@mozilla.com",
  "renovate@whitesourcesoftware.com",
  "semantic-release-bot@martynus.net",
  "snyk-bot@snyk.io",
  "support@dependabot.com",
]);

// A service also commits for people under these addresses, so the name has to be the service's.
const FORGE_RELAY_ADDRESSES = FORGE_BOTS.flatMap((it) => it.relayAddress ?? []);
const WEBLATE_ADDRESS = /^(?:hosted|noreply(?:-[\w-]+)?)@weblate\.org$/;
const SERVICE_NAME = new RegExp(
  String.raw`${FORGE_KINDS.join("|")}|weblate|copilot|anonymous|add-on|\b(?:actions?|ci|bot)\b|^$`,
  "i",
);

const ADDRESS_PATTERNS = [
  /\[bot\]|@greenkeeper\.io$|^claude(?:-[\w.-]+)?@anthropic\.com$/,
  ...FORGE_BOTS.flatMap(({ addressPattern }) => addressPattern ?? []),
];
const BOT_ADDRESS = new RegExp(ADDRESS_PATTERNS.map(({ source }) => source).join("|"));

const MAX_LENGTH = 200;
// This one quick search rules out nearly every person before the slower checks.
const ANY_SIGN = /bot|ci\b|automation|agent|action|assistant|jenkins|zuul|release|hands/i;
const BOT_WORD = /^(?:bot|robot|automation|agent|actions?|assistant|ci)$/;
const BUILD_TOOL = /^(?:jenkins|zuul|openhands|semanticrelease|releaseplease)$/;
const BEFORE_BOT = /(?<=[a-z])(?=Bot$|Robot$)|(?<=auto|build|ci|deploy|docs|merge|release)(?=bot$)/;
const ROLE =
  /^(?:auto|automated|builds?|builder|deploy|infra|no-?reply|ops|releases?|runner|svc|translations?)$/;

/** Why an identity counts as a bot or an AI agent; `undefined` for a person. */
export function botReason({ name, email }: Identity, account?: Account): string | undefined {
  const address = email.toLowerCase();
  if (/\[bot\]/i.test(name)) return 'the name has "[bot]" in it';
  if (ADDRESSES.has(address) || BOT_ADDRESS.test(address)) return "the address is a bot's";
  const isRelay = FORGE_RELAY_ADDRESSES.includes(address) || WEBLATE_ADDRESS.test(address);
  if (isRelay && SERVICE_NAME.test(name)) return "the address is a service's";
  if (ANY_SIGN.test(name) && bothLookAutomated(name, address))
    return "both the name and the address are a machine's";
  return account && isBotAccount(account) ? "the account is a bot's" : undefined;
}

function isBotAccount({ bot, host, login }: Account): boolean {
  const lower = login.toLowerCase();
  if (bot || lower.endsWith("[bot]")) return true;
  return FORGES.some(({ hosts, bots }) => hosts[0] === host && bots?.logins?.includes(lower));
}

/** Both name and mailbox must suggest a bot, as people are called Bot, Jenkins and Ci too. */
function bothLookAutomated(name: string, address: string): boolean {
  const parts = wordsOf(name);
  const [first = "", last = ""] = [parts[0], parts.at(-1)];
  const isBuildTool = BUILD_TOOL.test(parts.join(""));
  if (!isBuildTool && (!BOT_WORD.test(last) || /(?:^C| [Cc])i$/.test(name))) return false;
  if (parts.length > 1 && isGivenName(first) && !/ CI$/.test(name)) return false;
  if (parts.length > 1 && isParticle(parts.at(-2) ?? "")) return false;

  const mailbox = mailboxOf(address.slice(0, MAX_LENGTH)).replace(/^\d+[+-]/, "");
  const isRole = (word: string): boolean =>
    BOT_WORD.test(word) || BUILD_TOOL.test(word) || ROLE.test(word);
  // These are the mailboxes that a person called Wilma Bot would have.
  const ofPerson = [`${first}.${last}`, `${first[0]}.${last}`, `${first[0]}${last}`];
  if (/^[A-Z][a-z]+ [A-Z][a-z]+$/.test(name) && !isRole(first) && ofPerson.includes(mailbox))
    return false;
  return address === "" || /bot\d*$/.test(mailbox) || wordsOf(mailbox).some(isRole);
}

/** Splits text into words: "ReleaseBot" has two words, but "Talbot" only one. */
function wordsOf(text: string): string[] {
  const spaced = text.slice(0, MAX_LENGTH).replace(BEFORE_BOT, " ");
  return words(fold(spaced));
}
