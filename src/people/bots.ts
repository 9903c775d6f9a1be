import type { Account } from "../forge/forge.ts";
import type { Identity } from "../text/contact.ts";

/** Who makes the commits of `update --commit` where git has no identity. No list ever has it. */
export const OWN_IDENTITY: Identity = {
  name: "md-authors-hook[bot]",
  email: "md-authors-hook@noreply.invalid",
};

// Never a first name: people are called Claude, Devin and Jules.
const ADDRESSES = new Set([
  "action@github.com",
  "actions@github.com",
  "aider@aider.chat",
  "amp@ampcode.com",
  "badger@gitter.im",
  "bot@renovateapp.com",
  "bot@stepsecurity.io",
  "codex@openai.com",
  "copilot@github.com",
  "cursoragent@cursor.com",
  "github-actions@github.com",
  "github-bot@pyup.io",
  "imgbothelp@gmail.com",
  "noreply@aider.chat",
  "noreply@anthropic.com",
  "noreply@github.com",
  "noreply@weblate.org",
  "openhands@all-hands.dev",
  "renovate@whitesourcesoftware.com",
  "semantic-release-bot@martynus.net",
  "snyk-bot@snyk.io",
  "support@dependabot.com",
]);

// Machine accounts on github.com whose login lacks "[bot]".
const GITHUB_LOGINS = new Set([
  "actions-user",
  "copilot",
  "dependabot",
  "github-actions",
  "gitter-badger",
  "greenkeeperio-bot",
  "renovate-bot",
  "semantic-release-bot",
  "snyk-bot",
  "web-flow",
]);

// Greenkeeper's domain, and GitLab's users for project and group tokens.
const MACHINE_ADDRESS = /\[bot\]|@greenkeeper\.io$|^(?:project|group)_?\d+_bot\w*@/;

/** Why this is taken for a bot or an AI agent; `undefined` for a person. */
export function botReason({ name, email }: Identity, account?: Account): string | undefined {
  const address = email.toLowerCase();
  if (/\[bot\]/i.test(name)) return 'the name has "[bot]" in it';
  if (ADDRESSES.has(address) || MACHINE_ADDRESS.test(address)) return "the address is a bot's";
  if (!account) return undefined;
  const login = account.login.toLowerCase();
  const known = account.host === "github.com" && GITHUB_LOGINS.has(login);
  return account.bot || known || login.endsWith("[bot]") ? "the account is a bot's" : undefined;
}
