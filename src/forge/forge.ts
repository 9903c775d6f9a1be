import type { Identity } from "../util/text/identity.ts";
import type { AccountQuery, AccountResult } from "./account-result.ts";
import type { Http } from "./http.ts";
import type { Site } from "./remote/site.ts";

/** A site, and the forge that runs there. */
export interface ForgeSite extends Site {
  /** The forge's `kind`. */
  forge: string;
}

/** A person's account on a forge. */
export interface Account extends ForgeSite {
  login: string;
  /** The forge's id for the account, which survives a change of login. It can be any text. */
  id?: string | undefined;
  name?: string | undefined;
  bot?: boolean | undefined;
}

/** A kind of service, such as GitHub. Each has a file in providers/ and a line in registry.ts. */
export interface Forge<Kind extends string = string> {
  /** The forge's name in the configuration and in the lock. */
  kind: Kind;
  label: string;
  /** The forge's public hosts, the usual host first. `*` stands for any one subdomain. */
  hosts: readonly [string, ...string[]];
  /** Words in an ssh alias that mean a public host. A word that suits self-hosting is no use. */
  nicknames?: Record<string, string>;
  /** Whether a project's path can have more parts than owner and name. */
  hasSubgroups?: boolean;
  /** The base of the REST API on a server. */
  api(project: ForgeProject, isPublic: boolean): string;
  tokens: Tokens;
  /** The account that an address with "noreply" in it spells out. */
  noreplyAccount?(address: string): Account | undefined;
  /** The URL of a picture `size` pixels wide. It is empty if it cannot be known offline. */
  pictureUrl(account: Account, size: number): string;
  /** The picture for a page that adds the size itself. The default is `pictureUrl`. */
  unsizedPictureUrl?(account: Account): string;
  /**
   * Patterns for the URLs of pictures. Each has a named group `id` or `login`, and also `host` and
   * `base` unless the account is on the forge's usual host.
   */
  picturePatterns?: readonly RegExp[];
  /** What stands between the site and the login in a profile's URL. By default, a slash. */
  profilePath?: string;
  bots?: ForgeBots;
  /** Whether a commit looks as if the forge's button for merging pull requests made it. */
  madeByButton?(commit: { committer: Identity; message: string }): boolean;
  /**
   * Asks the forge, and yields each result as soon as it is definite. A query that gets
   * `undefined`, such as a query about a commit that is not pushed yet, is repeated in a later run.
   */
  ask(queries: readonly AccountQuery[], project: ForgeProject, http: Http): Replies;
}

/** The forge's own bots. Everything is in lower case. */
export interface ForgeBots {
  addresses?: readonly string[];
  /** Matches further addresses. It takes no flags. */
  addressPattern?: RegExp;
  /** An address of the forge that also appears in commits with people's names. */
  relayAddress?: string;
  /** Logins of bots on the usual host that do not end in "[bot]". */
  logins?: readonly string[];
}

export interface Tokens {
  /** The word before the token in the Authorization header. */
  scheme: string;
  /** The environment variables that may hold a token. */
  variables: readonly string[];
  /** The variables that hold tokens for self-hosted servers, if these are separate. */
  selfHostedVariables?: readonly string[];
  /** The variables in which the user names a self-hosted server that may be sent the token. */
  hostVariables: readonly string[];
  /** The forge's own tool, which may know the user's token for a host. */
  signIn?: { command: string; tokenFor(host: string): Promise<string | undefined> };
}

/** The site that hosts this project, and the project's path there. */
export interface ForgeProject extends ForgeSite {
  scheme: "https" | "http";
  /**
   * Where the host was found. "default" is the forge's usual host, assumed as nothing contradicts
   * it. With "nowhere", `host` is only a name for messages and must not be contacted.
   */
  from: "remote" | "variable" | "default" | "nowhere";
  /** `owner/name`. If it is unknown, only queries that need no commit can be made. */
  project: string | undefined;
  /** Other splits of the remote's path, which are tried if the server has no API at its root. */
  otherSplits: readonly Pick<ForgeProject, "base" | "project">[];
}

export type Replies = AsyncGenerator<[AccountQuery, AccountResult | undefined][]>;
