import type { TokenizerCallbacks } from 'htmlparser2';
import { loadHtmlParser } from '../../../support/libraries.js';

export interface Fragment {
  start: number;
  text: string;
}

export interface Tag {
  name: string;
  start: number;
  end: number;
  attributes: Map<string, Fragment>;
  isSelfClosing: boolean;
}

/** Svelte allows code and comments inside a tag, which HTML's tokenizer must not see. */
const NOT_HTML = /\{|(?<=\s)(?:\/\/.*|\/\*[^]*?\*\/)|>/g;

/** Reads the tag at `start`. For Svelte and Astro, `skipCode` returns the end of a `{...}`. */
export function readTag(text: string, start: number, skipCode?: (at: number) => number): Tag {
  const tag: Tag = {
    name: '',
    start,
    end: text.length,
    attributes: new Map(),
    isSelfClosing: false,
  };
  const slice = (from: number, to: number): string => text.slice(start + from, start + to);
  let value: Fragment;
  let isInValue = false;
  const finish = (isSelfClosing: boolean) => (last: number) => {
    Object.assign(tag, { end: start + last + 1, isSelfClosing });
    tokenizer.pause();
  };
  const callbacks: Partial<TokenizerCallbacks> = {
    onopentagname: (from, to) => (tag.name = slice(from, to)),
    onattribname: (from, to) => tag.attributes.set(slice(from, to), (value = { start, text: '' })),
    onattribdata(from, to) {
      if (!isInValue) value.start = start + from;
      value.text += slice(from, to);
      isInValue = true;
    },
    onattribend: () => (isInValue = false),
    onopentagend: finish(false),
    onselfclosingtag: finish(true),
  };
  // XML mode lets a name start with any letter.
  const options = { xmlMode: true, decodeEntities: false };
  const { Tokenizer } = loadHtmlParser();
  const tokenizer = new Tokenizer(options, callbacks as TokenizerCallbacks);
  if (!skipCode) {
    tokenizer.write(text.slice(start));
    return tag;
  }

  // Code and comments are replaced by padding of the same length, so that offsets stay the same.
  for (let at = start; tokenizer.running && at < text.length;) {
    NOT_HTML.lastIndex = at;
    const { index = text.length, 0: found = '' } = NOT_HTML.exec(text) ?? {};
    tokenizer.write(text.slice(at, index));
    if (found === '{') {
      at = skipCode(index);
      // Not spaces, which would end an attribute's value.
      tokenizer.write('_'.repeat(at - index));
    } else if (found === '>' || isInValue) {
      at = index + 1;
      tokenizer.write(found.slice(0, 1));
    } else {
      at = index + found.length;
      tokenizer.write(' '.repeat(found.length));
    }
  }
  // HTML would read the slash of `a={b}/>` as part of the value.
  tag.isSelfClosing ||= text[tag.end - 2] === '/';
  return tag;
}
