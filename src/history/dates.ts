const DAY_SECONDS = 24 * 60 * 60;
// 9999-12-31. Days are capped, because a commit can claim any date.
const LAST_DAY = 2_932_896;

/** Turns git's "seconds zone" into days since 1970 in that time zone; 0 if it is invalid. */
export function dayOf(raw: string): number {
  const zone = Number(raw.slice(raw.indexOf(" ") + 1));
  const offset = Math.trunc(zone / 100) * 3600 + (zone % 100) * 60;
  const day = Math.floor((Number.parseInt(raw, 10) + offset) / DAY_SECONDS);
  return Math.min(Math.max(day || 0, 0), LAST_DAY);
}

/** A `date` with a time is compared with the committer date, a plain day with the author date. */
export function isBefore({ day, time }: { day: number; time: number }, date: string): boolean {
  const seconds = Date.parse(date) / 1000;
  return date.includes("T") ? time < seconds : day < seconds / DAY_SECONDS;
}

/** Writes a result of `dayOf` as YYYY-MM-DD; empty for -1, which stands for no date. */
export function formatDay(day: number): string {
  return day < 0 ? "" : new Date(day * DAY_SECONDS * 1000).toISOString().slice(0, 10);
}
