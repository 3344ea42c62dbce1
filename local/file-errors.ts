import { messageOf } from "../engine/problem";

const CAUSES = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "the file has reached the greatest size allowed"],
  ["EROFS", "the disk is read-only"],
]);

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause of a failed file operation, in plain words. */
export function describeFileError(error: unknown): string {
  return CAUSES.get(errorCode(error) ?? "") ?? messageOf(error);
}
