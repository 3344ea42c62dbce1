/** `encodeURI` alone leaves `#` and `?`, at which an address's path would end. */
export const addressOfFile = (path: string) =>
  `file://${encodeURI(path).replace(/[#?]/g, encodeURIComponent)}`;

export const fileOfAddress = (address: string) =>
  decodeURIComponent(address.replace("file://", ""));
