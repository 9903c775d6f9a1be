import { isRecord } from "../../util/collections.ts";
import { runProgram } from "../../util/programs.ts";
import type { AccountQuery, AccountResult } from "../account-result.ts";
import type { Account, Forge, ForgeProject, Replies } from "../forge.ts";
import type { Http } from "../http.ts";
import { ANY_SITE, urlOf } from "../remote/site.ts";
import {
  accountOf,
  BatchTooLarge,
  dig,
  inBatches,
  ownHint,
  projectPath,
  unexpected,
} from "../replies.ts";

const HOST = "github.com";
const BATCH_SIZE = 100;
const NOREPLY = /^(?:(\d+)\+)?([\w.-]+(?:\[bot\])?)@users\.noreply\.([a-z\d.-]+)$/i;
const PUBLIC_TOKENS = ["GH_TOKEN", "GITHUB_TOKEN"];
const ENTERPRISE_TOKENS = ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];
// The messages that GitHub's web editor proposes. Such a commit need not be from a pull request.
const WEB_EDIT =
  /^(?:Initial commit|Add files via upload|(?:Create|Update|Delete) \S+|Rename \S+ to \S+)(?:\n|$)/;
const GH_TIMEOUT_MS = 2000;

export const github: Forge<"github"> = {
  kind: "github",
  label: "GitHub",
  hosts: [HOST, "*.ghe.com"],
  nicknames: { github: HOST },
  api: (project, isPublic) =>
    isPublic ? `https://api.${project.host}` : `${urlOf(project)}/api/v3`,
  tokens: {
    scheme: "Bearer",
    variables: PUBLIC_TOKENS,
    selfHostedVariables: ENTERPRISE_TOKENS,
    hostVariables: ["GH_HOST", "GITHUB_SERVER_URL"],
    signIn: { command: "gh auth login", tokenFor: ghToken },
  },
  noreplyAccount(address) {
    const [, id, login, domain = ""] = NOREPLY.exec(address) ?? [];
    const host = domain.toLowerCase();
    // Only github.com has the older form of the address, which lacks the id.
    return login && (id || host === HOST) ? { forge: "github", host, id, login } : undefined;
  },
  pictureUrl: (account, size) => pictureWith(account, `?s=${size}`, `?size=${size}`),
  unsizedPictureUrl: (account) => pictureWith(account, "?v=4", ""),
  picturePatterns: [
    /^https:\/\/avatars\d*\.githubusercontent\.com\/u\/(?<id>\d+)/,
    /^https:\/\/github\.com\/(?<login>[\w-]+)\.png(?:\?|$)/,
    new RegExp(String.raw`${ANY_SITE}/(?<login>[\w-]+)\.png\?size=\d+$`),
  ],
  bots: {
    addresses: [
      "action@github.com",
      "actions@github.com",
      "copilot@github.com",
      "github-actions@github.com",
      "github-bot@pyup.io",
    ],
    relayAddress: "noreply@github.com",
    logins: [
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
    ],
  },
  madeByButton: ({ committer, message }) =>
    /^Merge pull request #\d+ from /.test(message) ||
    (/^GitHub(?: Enterprise)?$/.test(committer.name) && !WEB_EDIT.test(message)),
  ask,
};

/** A picture is found by the account's id where possible, since a login can change. */
function pictureWith(account: Account, queryById: string, queryByLogin: string): string {
  return account.id && account.host === HOST
    ? `https://avatars.githubusercontent.com/u/${encodeURIComponent(account.id)}${queryById}`
    : `${urlOf(account)}/${encodeURIComponent(account.login)}.png${queryByLogin}`;
}

/** The token with which the user has signed in to this host through `gh`. */
async function ghToken(host: string): Promise<string | undefined> {
  // If these variables were set, `gh` would return their token for any host.
  const env = { ...process.env };
  for (const name of [...ENTERPRISE_TOKENS, ...PUBLIC_TOKENS]) delete env[name];
  const args = ["auth", "token", "--hostname", host];
  const { ok, stdout } = await runProgram("gh", args, { env, timeout: GH_TIMEOUT_MS });
  return (ok && stdout.trim()) || undefined;
}

async function* ask(queries: readonly AccountQuery[], forge: ForgeProject, http: Http): Replies {
  if (forge.project && http.endpoint.token) {
    const maxSize = (): number => BATCH_SIZE;
    return yield* inBatches(queries, maxSize, (batch) => askBatch(batch, http));
  }
  for (const query of queries) {
    const hint = ownHint(query, forge);
    if (forge.project && !query.coAuthor) yield [[query, await askCommit(query, http)]];
    else yield [[query, hint && (await askUser(hint, http))]];
  }
}

async function* askBatch(batch: readonly AccountQuery[], http: Http): Replies {
  const [owner, name] = (http.project.project ?? "").split("/");
  const commits = Object.fromEntries(batch.map(({ commit }, at) => [`c${at}`, commit]));
  const { data, errors } = await http.graphql(graphqlFor(batch), { owner, name, ...commits });
  const repository = dig(data, "repository");
  const [error] = errors;
  const failure = error && http.failureFor(error);
  if (failure instanceof BatchTooLarge) throw failure;
  if (!isRecord(repository)) {
    if (failure && error.type !== "NOT_FOUND") throw failure;
    throw error || repository === null ? http.missingProject() : unexpected();
  }
  yield batch.map((query, at) => {
    const user = dig(actorOf(repository[`c${at}`], query), "user");
    if (isRecord(user)) return [query, githubAccount({ ...user, id: user.databaseId }, http)];
    // In a reply with an error, null may mean that the field failed rather than "no account".
    return [query, user === null && !error ? null : undefined];
  });
  if (failure) throw failure;
}

function graphqlFor(batch: readonly AccountQuery[]): string {
  const variables = batch.map((_query, at) => `$c${at}: GitObjectID!`).join(", ");
  const objects = batch.map(({ coAuthor }, at) => {
    const actors = coAuthor ? "authors(first: 100) { nodes { ...Actor } }" : "author { ...Actor }";
    return `c${at}: object(oid: $c${at}) { ... on Commit { ${actors} } }`;
  });
  return [
    `query($owner: String!, $name: String!, ${variables}) {`,
    `repository(owner: $owner, name: $name) { ${objects.join(" ")} } }`,
    "fragment Actor on GitActor { email user { databaseId login name } }",
  ].join("\n");
}

function actorOf(commit: unknown, { coAuthor, address }: AccountQuery): unknown {
  if (!coAuthor) return dig(commit, "author");
  const actors = dig(commit, "authors", "nodes");
  const hasAddress = (actor: unknown): boolean =>
    String(dig(actor, "email")).toLowerCase() === address;
  return Array.isArray(actors) ? actors.find(hasAddress) : undefined;
}

async function askCommit(query: AccountQuery, http: Http): Promise<AccountResult | undefined> {
  // per_page keeps the commit's list of files short. 422: no such commit; 409: no commits at all.
  const path = `/repos/${projectPath(http.project)}/commits/${query.commit}?per_page=1`;
  const { status, json } = await http.get(path, [404, 409, 422]);
  if (status === 404) throw http.missingProject();
  if (status !== 200) return undefined;
  const author = dig(json, "author");
  if (author === null || (isRecord(author) && Object.keys(author).length === 0)) return null;
  const account = githubAccount(author, http);
  // The reply lacks the name in the profile. Asking for it counts against the rate limit.
  const wanted = query.wantsName && !account.bot;
  return (wanted && (await askUser(account, http))) || account;
}

async function askUser({ id, login }: Account, http: Http): Promise<Account | undefined> {
  const path = id ? `/user/${id}` : `/users/${encodeURIComponent(login)}`;
  const { status, json } = await http.get(path, [404]);
  return status === 200 ? githubAccount(json, http) : undefined;
}

function githubAccount(user: unknown, { project }: Http): Account {
  if (!isRecord(user)) throw unexpected();
  const { id, login, name } = user;
  return accountOf(project, { id, login, name, bot: user.type === "Bot" });
}
