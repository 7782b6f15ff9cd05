// Other tsserver plugins take their nodes from the program, which has the virtual text. Those built on
// typescript-template-language-service-decorator ask tsserver for lines and columns, which has the source.
import type * as TS from 'typescript';

/** Runs `request` with the project's lines and columns counted in the program's text. */
export function withVirtualLines<Result>(
  project: TS.server.Project,
  service: TS.LanguageService,
  request: () => Result,
): Result {
  const { getScriptInfo } = project;
  project.getScriptInfo = fileName => {
    const info = getScriptInfo.call(project, fileName);
    return info && countLinesIn(() => service.getProgram()?.getSourceFile(fileName), info);
  };
  try {
    return request();
  } finally {
    project.getScriptInfo = getScriptInfo;
  }
}

/** tsserver counts both from 1. */
function countLinesIn(
  getFile: () => TS.SourceFile | undefined,
  info: TS.server.ScriptInfo,
): TS.server.ScriptInfo {
  return Object.assign(Object.create(info) as TS.server.ScriptInfo, {
    positionToLineOffset(position: number): TS.server.protocol.Location {
      const place = getFile()?.getLineAndCharacterOfPosition(position);
      if (!place) return info.positionToLineOffset(position);
      return { line: place.line + 1, offset: place.character + 1 };
    },
    lineOffsetToPosition(line: number, offset: number): number {
      const start = getFile()?.getLineStarts()[line - 1];
      return start === undefined ? info.lineOffsetToPosition(line, offset) : start + offset - 1;
    },
  });
}
