/** A mistake at an offset of the text: in the macro's use, or in the file's syntax. */
export interface TextProblem {
  code: string;
  message: string;
  start: number;
  end: number;
}
