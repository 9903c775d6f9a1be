const DAY_SECONDS = 24 * 60 * 60;
// 9999-12-31. A commit can claim any date.
const LAST_DAY = 2_932_896;

/** The day, counted from 1970, that git's "seconds zone" has in its own zone. 0 if it is no date. */
export function dayOf(raw: string): number {
  const zone = Number(raw.slice(raw.indexOf(" ") + 1));
  const offset = Math.trunc(zone / 100) * 3600 + (zone % 100) * 60;
  const day = Math.floor((Number.parseInt(raw, 10) + offset) / DAY_SECONDS);
  return Math.min(Math.max(day || 0, 0), LAST_DAY);
}

/** A day is compared with the author date that lists show, a moment with the committer date. */
export function isBefore({ day, time }: { day: number; time: number }, date: string): boolean {
  const seconds = Date.parse(date) / 1000;
  return date.includes("T") ? time < seconds : day < seconds / DAY_SECONDS;
}

/** As YYYY-MM-DD; empty for -1. */
export function formatDay(day: number): string {
  return day < 0 ? "" : new Date(day * DAY_SECONDS * 1000).toISOString().slice(0, 10);
}
