import { createProxyLanguageService } from '@volar/typescript';
import type * as TS from 'typescript';
import { describeFault } from '../../virtual/diagnostics.js';
import { installLanguage } from './language.js';
import { createOverrides } from './overrides.js';
import { createPlainService, SYNTAX_METHODS } from './plain-service.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;

export function createService(ts: typeof TS, info: TS.server.PluginCreateInfo): TS.LanguageService {
  const log = (fault: unknown): void =>
    info.project.projectService.logger.info(describeFault(fault));

  const inner = info.languageService;
  const macros = installLanguage(ts, info, log);
  const plain = createPlainService(ts, info.languageServiceHost, macros) as unknown as Methods;
  const { proxy: volar, initialize } = createProxyLanguageService(inner);
  initialize(macros.language);
  const overrides = createOverrides(ts, inner, volar, macros) as Methods;

  const service = { ...inner } as unknown as Methods;
  for (const [name, own] of Object.entries(service)) {
    const mapped = overrides[name] ?? (volar as unknown as Methods)[name]!;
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
