/** Hands a file to the browser to save. */
export function download(name: string, blob: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  // The browser reads the address only after the user has chosen where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 120_000);
}
