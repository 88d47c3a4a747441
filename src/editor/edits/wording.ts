/** A node's message without the command line's flags, which it gives beside the names of the editor's settings. */
export const withoutFlags = (text: string): string => text.replaceAll(/ \(--[^)]*\)|use --\w+,? or /g, '');
