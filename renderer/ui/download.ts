/** Asks the user where to save something. */
export function download(fileName: string, content: Blob | string): void {
  const href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  // The download holds the blob by itself once it has begun.
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
