// Tells Volar which editor features work in each segment of a virtual file. The import is type-only,
// so that the Vue plugin does not load Volar.
import type { CodeInformation, CodeMapping } from '@volar/language-core';
import type { Span } from '../../core/syntax/ast.js';
import type { Segment, VirtualFile } from '../../virtual/virtual-file.js';

/** Generated text is not mapped, so Volar drops any edit that touches it. */
export const FEATURES: Partial<Record<Segment['kind'], CodeInformation>> = {
  original: { verification: true, completion: true, semantic: true, navigation: true },
  'macro-reference': { semantic: { shouldHighlight: () => false }, navigation: true },
  'placeholder-reference': { navigation: { shouldHighlight: () => false } },
};
export const PARAMETER_FEATURES = {
  navigation: { shouldRename: () => false, shouldHighlight: () => false },
};

export function toVolarMappings({
  segments,
  parameters,
  source: text,
}: VirtualFile): CodeMapping[] {
  const mapping = (
    { start, end }: Span,
    source: Span | undefined,
    data: CodeInformation | undefined,
  ): CodeMapping[] => {
    if (!source || !data) return [];
    const length = source.end - source.start;
    // An edit of the last statement may include the line break before the synthetic references.
    const isLast = data === FEATURES.original && source.end === text.length;
    // A rest parameter's span starts with its dots.
    return [
      {
        sourceOffsets: [source.start],
        generatedOffsets: [Math.max(start, end - length)],
        lengths: [length],
        generatedLengths: [isLast ? length + 1 : length],
        data,
      },
    ];
  };
  return [
    ...segments.flatMap(segment => mapping(segment, segment.source, FEATURES[segment.kind])),
    ...parameters.flatMap(parameter => mapping(parameter, parameter.source, PARAMETER_FEATURES)),
  ];
}
