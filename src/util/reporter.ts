/** Receives the messages of a run. Only the command line prints them. */
export interface Reporter {
  warn(message: string): void;
  info(message: string): void;
  debug(message: string): void;
  /** A line that the next one replaces; `undefined` clears it. */
  progress(message: string | undefined, ifInterrupted?: string): void;
}

export const silent: Reporter = { warn() {}, info() {}, debug() {}, progress() {} };

export function collectWarnings(inner = silent): { reporter: Reporter; warnings: string[] } {
  const warnings: string[] = [];
  const reporter: Reporter = {
    info: (message) => inner.info(message),
    debug: (message) => inner.debug(message),
    progress: (message, ifInterrupted) => inner.progress(message, ifInterrupted),
    warn(message) {
      warnings.push(message);
      inner.warn(message);
    },
  };
  return { reporter, warnings };
}
