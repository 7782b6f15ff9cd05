import { createProxyLanguageService } from '@volar/typescript';
import type * as TS from 'typescript';
import { createAdditions } from './additions.js';
import type { MacroLanguage } from './language.js';
import { createOverrides } from './overrides.js';
import { createPlainService, SYNTAX_METHODS } from './plain-service.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;

export function createService(
  ts: typeof TS,
  inner: TS.LanguageService,
  host: TS.LanguageServiceHost,
  macros: MacroLanguage,
  log: (fault: unknown) => void,
): TS.LanguageService {
  const plain = createPlainService(ts, host, macros) as unknown as Methods;
  const { proxy: volar, initialize } = createProxyLanguageService(inner);
  initialize(macros.language);
  const overrides = createOverrides(ts, inner, volar, macros);
  const mappedService: TS.LanguageService = new Proxy(volar, {
    get: (_, name) => Reflect.get(overrides, name) ?? Reflect.get(volar, name),
  });
  const additions = createAdditions(ts, mappedService, macros) as Methods;

  const service = { ...inner } as unknown as Methods;
  for (const [name, own] of Object.entries(service)) {
    const mapped = additions[name] ?? (mappedService as unknown as Methods)[name]!;
    if (SYNTAX_METHODS.has(name)) {
      service[name] = (...args) =>
        (macros.virtualFile(args[0] as string) ? plain[name]! : own)(...args);
    } else if (mapped !== own) {
      service[name] = (...args) => {
        try {
          return mapped(...args);
        } catch (fault) {
          if (fault instanceof ts.OperationCanceledException) throw fault;
          log(fault);
          // Not `own`, whose positions are in virtual text.
          return plain[name]!(...args);
        }
      };
    }
  }
  return service as unknown as TS.LanguageService;
}
