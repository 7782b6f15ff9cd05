// Svelte's editor tools get the exact types from a preprocessor.
import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { importEntry, usesEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { Uncertain, listItems, type ConfigFile } from '../config/read.js';
import { Code, addToList, replaceText } from '../config/write.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { pluginCall } from '../edits/list-item.js';
import { configNames, findConfigIn, type ConfigSearch } from '../project/find-config.js';
import type { KnownTool } from './tool.js';
import { VITE_CONFIG } from './vite.js';

const SVELTE_CONFIG: ConfigSearch = { names: configNames('svelte.config', 'js cjs mjs ts mts') };

const preprocessor: ConfigEdit = {
  ...pluginCall('svelte', 'preprocess', listSettings),
  byHand: "Import fn from 'fn.macro/svelte', and add fn() to Svelte's `preprocess`.",
  add: addPreprocessor,
};

export const svelte: KnownTool = {
  name: "Svelte's editor tools",
  commands: [],
  config: SVELTE_CONFIG,
  detect: project => project.has('svelte'),
  edits: [preprocessor],
  setUp(use) {
    const file = findConfigIn(use.project, SVELTE_CONFIG) ?? findConfigIn(use.project, VITE_CONFIG);
    if (file) addToConfig(use, preprocessor, file);
  },
};

/** Svelte's settings are in a file of their own, or in the call of its Vite plugin. */
function listSettings(config: ConfigFile): Node[] {
  if (SVELTE_CONFIG.names.includes(basename(config.file))) return [config.root];
  const call = config
    .find('CallExpression')
    .find(each => /^svelte(?:kit)?$/.test(config.source(each.callee)));
  return listItems(call).slice(0, 1);
}

function addPreprocessor(original: ConfigFile): string {
  if (usesEntry(original, 'svelte')) throw new Uncertain(NOT_ALWAYS);
  const [config, name] = importEntry(original, 'svelte');
  const [settings] = listSettings(config);
  if (!settings) throw new Uncertain('it holds no settings for Svelte');

  // One preprocessor may stand without a list. Ours then goes first, which `remove` recognises.
  const single = config.get(['preprocess'], settings);
  return single?.type === 'CallExpression' && /preprocess$/i.test(config.source(single.callee))
    ? replaceText(config, single, `[${name}(), ${config.source(single)}]`)
    : addToList(config, ['preprocess'], new Code(`${name}()`), settings);
}
