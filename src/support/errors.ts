// Tells the failures that a caller expects from those that it must pass on.

/** What is wrong with one path. A failing disk or a lack of descriptors is not among these. */
const UNREADABLE = [
  // Nothing of the right kind is there.
  ...['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENXIO', 'ESRCH'],
  // It is not a possible name, such as the id of a virtual module.
  ...['ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE'],
  // It is protected or locked, or outside what `node --permission` allows.
  ...['EACCES', 'EPERM', 'EBUSY', 'ERR_ACCESS_DENIED'],
  // Its drive is disconnected, or lacks the operation.
  ...['ENOTCONN', 'ESTALE', 'ENOSYS', 'ENOTSUP', 'UNKNOWN'],
  ...['ERR_FS_FILE_TOO_LARGE', 'ERR_STRING_TOO_LONG'],
];

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return isObject(error) && 'code' in error && codes.includes(String(error.code));
}

/** An error of the operating system. Its message names the path and the cause. */
export function isSystemError(error: unknown): error is Error {
  return isObject(error) && 'syscall' in error;
}

/** Not `instanceof Error`, which is false across the sandboxes of test runners. */
function isObject(error: unknown): error is object {
  return typeof error === 'object' && error !== null;
}

/** For a file that we can do without, or that the user's tool goes on to read and report. */
export function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, ...UNREADABLE)) return undefined;
    throw error;
  }
}
