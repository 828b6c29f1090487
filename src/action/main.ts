import { error as annotate, setFailed } from '@actions/core';
import { InputError, UserError } from '../errors.ts';
import { plainLine } from '../report/escape.ts';
import { runAction } from './run.ts';

runAction().catch((error: unknown) => {
  if (!(error instanceof UserError))
    return setFailed(
      `Unexpected failure. Please report it. ${plainLine(error instanceof Error ? (error.stack ?? '') : String(error))}`,
    );
  // A message that starts with a place belongs on that line.
  for (const message of error.message.split('\n')) {
    const [, file, line] = (error instanceof InputError && /^([^:]+):(\d+):/.exec(message)) || [];
    annotate(plainLine(message), file ? { file: plainLine(file), startLine: Number(line) } : {});
  }
  process.exitCode = 1;
});
