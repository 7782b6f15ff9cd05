/** Replaces the text from `start` to `end`. A call's arguments are never inside an edit. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function applyEdits(code: string, edits: Edit[]): string {
  let output = '';
  let done = 0;
  for (const { start, end, text } of edits) {
    output += code.slice(done, start) + text;
    done = end;
  }
  return output + code.slice(done);
}
