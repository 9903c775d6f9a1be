/** The formats that have a name. Any other is a template. */
export const FORMAT_NAMES = ["modern", "classic", "table", "avatars", "json"];
