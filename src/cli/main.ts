import { CommanderError } from 'commander';
import { codeOf, UserError } from '../errors.ts';
import { createProgram } from './program.ts';
import { tell } from './terminal.ts';

// Output that is piped into `head` ends early, which is no failure.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof UserError) {
    for (const line of error.message.split('\n')) tell(`error: ${line}`);
    process.exitCode = error.exitCode;
  } else if (error instanceof Error && 'syscall' in error) {
    tell(`error: ${error.message}. Check the path and its permissions.`);
    process.exitCode = 1;
  } else throw error;
}
