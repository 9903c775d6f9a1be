/** A `Date` in ISO form, or only its day if it is midnight in UTC. Empty if it is not valid. */
export function dateText(date: Date): string {
  return date.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
}
