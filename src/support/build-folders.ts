/** The usual names of the folder that a build writes to. */
export const BUILD_FOLDERS = ['dist', 'build', 'out'];
