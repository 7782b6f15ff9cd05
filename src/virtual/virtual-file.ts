import type { TextProblem } from '../core/problems.js';

export interface Span {
  start: number;
  end: number;
}

/** A span of the virtual text, and the span of the user's text that it stands for. */
export interface Piece extends Span {
  source: Span;
  kind:
    /** The user's own text. */
    | 'kept'
    /** Written by the expansion. */
    | 'made'
    /** A copy of a use of an import, after the last line. */
    | 'macro-echo'
    | 'placeholder-echo';
  /** For the piece that opens an arrow, where its call ends. */
  callEnd?: number;
}

/** A file as the checker sees it: arrows for calls, on the same lines, and the imports still there. */
export interface VirtualFile {
  filename: string;
  source: string;
  text: string;
  /** They cover `text`, in order. */
  pieces: Piece[];
  /** Each arrow's parameters, with the placeholder's first use. A filler has none. */
  parameters: (Span & { source: Span | undefined })[];
  /** Where the user wrote a placeholder. */
  placeholders: Span[];
  /** Where in the user's text "unused" would be said only because of the expansion. */
  usedAfterAll: Set<number>;
  problems: TextProblem[];
}
