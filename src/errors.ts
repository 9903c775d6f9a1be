/** A problem that the user can mend. The message is the cause, `hint` the remedy. */
export class UserError extends Error {
  readonly hint: string;

  constructor(message: string, options: { hint: string; cause?: unknown }) {
    super(message, { cause: options.cause });
    this.name = "UserError";
    this.hint = options.hint;
  }
}

/** Cause and remedy of something that stands in the way, and is no error. */
export interface Obstacle {
  /** A clause, to follow "because" or "as". */
  why: string;
  fix: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Cause and remedy in one line, for a warning. */
export function describeError(error: unknown): string {
  const cause = firstLine(messageOf(error));
  return error instanceof UserError ? `${cause} ${error.hint}` : cause;
}

export function firstLine(text: string): string {
  return text.trim().split("\n", 1)[0] ?? "";
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The user's own code has thrown. `where` completes "Correct". */
export function codeFailed(what: string, cause: unknown, where = "it in the configuration"): Error {
  const hint = `Correct ${where}; --debug shows the stack.`;
  return new UserError(`${what}: ${firstLine(messageOf(cause))}`, { hint, cause });
}
