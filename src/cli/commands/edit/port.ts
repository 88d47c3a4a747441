/** The browser keeps saved work by port, so the editor comes back to the same one. */
export const DEFAULT_PORT = 5178;
