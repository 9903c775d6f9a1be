/** A problem that the user can fix. The message gives the cause, and `hint` the remedy. */
export class UserError extends Error {
  readonly hint: string;

  constructor(message: string, options: { hint: string; cause?: unknown }) {
    super(message, { cause: options.cause });
    this.name = "UserError";
    this.hint = options.hint;
  }
}

/**
 * What `work` returns, or `fallback` if it fails with a UserError. Other errors pass through.
 * Await the result for asynchronous work: it is the bare fallback if `work` throws at once.
 */
export function orOnUserError<T, F = T>(work: () => Promise<T>, fallback: F): Promise<T | F> | F;
export function orOnUserError<T, F = T>(work: () => T, fallback: F): T | F;
export function orOnUserError(work: () => unknown, fallback: unknown): unknown {
  const recover = (error: unknown): unknown => {
    if (error instanceof UserError) return fallback;
    throw error;
  };
  try {
    const result = work();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** What synchronous `work` returns; `undefined` if it throws any error. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Why something cannot be done and how to fix that, for a case that is not an error. */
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

/** The error for an exception in the user's own code. `where` follows "Correct" in the hint. */
export function userCodeError(
  what: string,
  cause: unknown,
  where = "it in the configuration",
): Error {
  const hint = `Correct ${where}; --debug shows the stack.`;
  return new UserError(`${what}: ${firstLine(messageOf(cause))}`, { hint, cause });
}
