// What would end the process, or write into the plugin's output, and so lose the state of every call under way.
import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf } from '../../errors.ts';
import { divertOutput, log } from '../log.ts';

/** How to fail the hook that started the running code. */
let running: AsyncLocalStorage<(thrown: unknown) => void> | undefined;

/** For the rest of the process. */
export function containProcess(): void {
  divertOutput();
  const onStray = (thrown: unknown): void => {
    log('error', `An error was not caught: ${messageOf(thrown)}`);
    running?.getStore()?.(thrown);
  };
  process.on('unhandledRejection', onStray).on('uncaughtException', onStray);
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    if (running?.getStore()) throw new Error('process.exit() would end the provider. Throw an error in its place.');
    return exit(code);
  };
}

/** The outcome of a hook's code. An error that it leaves uncaught, as in a timer, fails it too. `onStray` gets each such error, also after the outcome. */
export function contained<T>(code: () => T | Promise<T>, onStray?: (thrown: unknown) => void): Promise<T> {
  running ??= new AsyncLocalStorage();
  return new Promise((resolve, reject) => {
    const fail = (thrown: unknown): void => {
      reject(thrown);
      onStray?.(thrown);
    };
    running?.run(fail, () => (async () => code())().then(resolve, reject));
  });
}
