import type { ChangeCall } from '../../../model/index.ts';
import { desiredObject } from '../../reconcile/desired-object.ts';
import { isBlank, isScalar, type Value, withValueAt } from '../../values/value.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { awaitOutcome, intentFor, type Run } from '../run.ts';
import { inTurn } from '../writing/in-turn.ts';

const valuesIn = (value: Value | undefined): Value[] =>
  [value].flat().filter((own): own is Value => isScalar(own) && !isBlank(own));

/** What the attribute has yet to gain or lose. The last read tells, so an apply that was cut short repeats nothing. */
function pendingValues({ attributes: [name = ''], each }: ChangeCall, run: Run): Value[] {
  const { type } = run.remote.subject;
  const { planned, note, config, prior } = intentFor(run, [name]);
  const current = run.remote.decode(run.current, prior ?? planned);
  const isShown = !type.attributes.find((attribute) => attribute.name === name)?.unreturned;
  const held = valuesIn(isShown ? current[name] : prior?.[name]);
  const wanted = valuesIn(desiredObject(type, { planned, note, config, prior, told: prior, current })[name]);
  const [from, other] = each === 'gained' ? [wanted, held] : [held, wanted];
  return from.filter((value) => !other.some((own) => String(own) === String(value)));
}

export async function sendForEach(step: ChangeCall, run: Run): Promise<void> {
  const { remote } = run;
  const {
    call,
    fields: [field],
    waits,
  } = step;
  for (const value of pendingValues(step, run))
    await inTurn(run, 'update', async () => {
      const content = field ? withValueAt(step.body, field.keys, field.inList ? [value] : value) : (step.body ?? {});
      const body = call.body && content;
      const reply = await remote.send(call, { body });
      await awaitOutcome(run, { ...acceptedOf(remote, call, reply, waits, body), before: run.current });
    });
}
