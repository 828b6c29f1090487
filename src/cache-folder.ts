/** Where this project keeps what it can make again, or undefined for a user with no home. It loads no module: the provider's start uses it. */
export function cacheFolder(env: NodeJS.ProcessEnv): string | undefined {
  const shared = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && `${env.HOME}/.cache`);
  return env.OPENAPI_PROVIDER_CACHE || (shared ? `${shared}/openapi-provider` : undefined);
}
