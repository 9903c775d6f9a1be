import type { ForgeKind } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { runProgram } from "../programs.ts";
import { type Forge, kindOfHost } from "./remote.ts";

/** Where a forge's API is, and the token that may go there. */
export interface Endpoint {
  rest: string;
  graphql: string;
  token: string | undefined;
  /** How the user can give a token. */
  tokenHint: string;
}

const ENTERPRISE_TOKENS = ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];
const VARIABLES: Record<ForgeKind, { tokens: string[]; hosts: string[] }> = {
  github: { tokens: ["GH_TOKEN", "GITHUB_TOKEN"], hosts: ["GH_HOST", "GITHUB_SERVER_URL"] },
  gitlab: {
    tokens: ["GITLAB_TOKEN", "GITLAB_ACCESS_TOKEN"],
    hosts: ["GITLAB_HOST", "CI_SERVER_URL"],
  },
  gitea: { tokens: ["GITEA_TOKEN", "FORGEJO_TOKEN"], hosts: ["GITEA_HOST", "FORGEJO_HOST"] },
};
const GH_TIMEOUT_MS = 2000;

export async function endpointOf(forge: Forge): Promise<Endpoint> {
  const { kind, host } = forge;
  const override = apiOverride();
  const rest = override ?? restBase(forge);
  const isHome = kindOfHost(host) === kind;
  const { hosts } = VARIABLES[kind];
  const tokens = kind === "github" && !isHome ? ENTERPRISE_TOKENS : VARIABLES[kind].tokens;
  const named = hosts.flatMap((name) => originIn(process.env[name]) ?? []);
  // A token for a server that the user has named is for that server alone. Gitea has no one
  // home, so "forge: gitea" in a repository's file must not send its token to gitea.com.
  const isOwn = kind === "github" || (named.length === 0 && !(kind === "gitea" && forge.assumed));
  const trusted =
    override !== undefined || named.includes(`${forge.scheme}://${host}`) || (isHome && isOwn);

  const given = trusted ? tokens.map((name) => process.env[name]?.trim()).find(Boolean) : undefined;
  const mayAskGh = kind === "github" && (trusted || forge.scheme === "https");
  const variables = trusted ? tokens[0] : `${tokens[0]} and ${hosts[0]}=${forge.scheme}://${host}`;
  return {
    rest,
    graphql: `${rest.replace(/\/v[34]$/, "")}/graphql`,
    token: given ?? (mayAskGh ? await ghToken(host) : undefined),
    tokenHint: `set ${variables}${kind === "github" ? ", or run `gh auth login`" : ""}`,
  };
}

function restBase({ kind, host, scheme }: Forge): string {
  if (kind === "github" && kindOfHost(host) === kind) return `https://api.${host}`;
  return `${scheme}://${host}/api/${{ github: "v3", gitlab: "v4", gitea: "v1" }[kind]}`;
}

function apiOverride(): string | undefined {
  const url = process.env.MD_AUTHORS_API_URL;
  if (!url) return undefined;
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url.replace(/\/$/, "");
  throw new UserError("MD_AUTHORS_API_URL is not an http(s) URL.", {
    hint: "Set it to the base of the REST API, or unset it.",
  });
}

function originIn(value: string | undefined): string | undefined {
  const url = value?.includes("://") ? value : `https://${value}`;
  return value && URL.canParse(url) ? new URL(url).origin : undefined;
}

/** The token of the user's own login to this very host. */
async function ghToken(host: string): Promise<string | undefined> {
  // Left in, these would be handed back for any host at all.
  const env = { ...process.env };
  for (const name of [...ENTERPRISE_TOKENS, ...VARIABLES.github.tokens]) delete env[name];
  const args = ["auth", "token", "--hostname", host];
  const { ok, stdout } = await runProgram("gh", args, { env, timeout: GH_TIMEOUT_MS });
  return (ok && stdout.trim()) || undefined;
}
