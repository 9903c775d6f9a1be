import type { Identity } from "../util/text/identity.ts";
import type { AccountQuery, AccountResult } from "./account-result.ts";
import type { Http } from "./http.ts";
import type { Site } from "./remote/site.ts";

/** One installation of a forge. */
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

/** One kind of forge. Each has a file in providers/ and a line in registry.ts. */
export interface Forge<Kind extends string = string> {
  /** Its name in the configuration and in the lock. */
  kind: Kind;
  label: string;
  /** Its public servers, the usual one first. `*` stands for one name. */
  hosts: readonly [string, ...string[]];
  /** Words that name one of them in an ssh alias. The name of a program that anyone runs does not. */
  nicknames?: Record<string, string>;
  /** Whether a project's path can have more parts than owner and name. */
  hasSubgroups?: boolean;
  /** The base of the REST API on a server. */
  api(project: ForgeProject, isPublic: boolean): string;
  tokens: Tokens;
  /** The account that an address with "noreply" in it names by itself. */
  noreplyAccount?(address: string): Account | undefined;
  /** Worked out without asking. `size` is in pixels. Empty if there is no telling. */
  pictureUrl(account: Account, size: number): string;
  /** The picture for a page that adds the size itself. By default, `pictureUrl` at the usual size. */
  unsizedPictureUrl?(account: Account): string;
  /**
   * They match the URLs of its pictures, with the named groups `id` or `login`, and `host` and
   * `base` unless the account is on its usual server.
   */
  picturePatterns?: readonly RegExp[];
  /** What stands between the site and the login in a profile's URL. By default, a slash. */
  profilePath?: string;
  machines?: Machines;
  /** Whether a commit shows that its button for pull requests made it. */
  madeByButton?(commit: { committer: Identity; message: string }): boolean;
  /**
   * Asks the forge, and yields each result as soon as it is sure. A query that gets `undefined`,
   * such as one about a commit that is not pushed yet, is asked again another time.
   */
  ask(questions: readonly AccountQuery[], forge: ForgeProject, http: Http): Replies;
}

/** The forge's own machine accounts. Everything is in lower case. */
export interface Machines {
  addresses?: readonly string[];
  /** Matches further addresses. It takes no flags. */
  addressPattern?: RegExp;
  /** An address that the forge puts under the names of people too. */
  serviceAddress?: string;
  /** Logins on its usual server that lack "[bot]". */
  logins?: readonly string[];
}

export interface Tokens {
  /** The word before the token in the Authorization header. */
  scheme: string;
  /** The environment variables that may hold one. */
  variables: readonly string[];
  /** Those for self-hosted servers, if they have their own. */
  selfHostedVariables?: readonly string[];
  /** Those in which the user names a self-hosted server that may get it. */
  hostVariables: readonly string[];
  /** The forge's own tool, which may know the user's token for a host. */
  signIn?: { command: string; tokenFor(host: string): Promise<string | undefined> };
}

/** Where this project lives. */
export interface ForgeProject extends Site {
  kind: string;
  scheme: "https" | "http";
  /**
   * What names the host. With "default" nothing speaks against the usual one for `kind`. With
   * "nowhere" it is only a name for messages, and must not be asked.
   */
  from: "remote" | "variable" | "default" | "nowhere";
  /** `owner/name`; absent when only questions that need no project can be asked. */
  project: string | undefined;
  /** Other ways to read the remote's path, to be tried if the server has no API at its root. */
  otherwise: readonly Pick<ForgeProject, "base" | "project">[];
}

export type Replies = AsyncGenerator<[AccountQuery, AccountResult | undefined][]>;
