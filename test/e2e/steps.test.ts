import { expect, test } from 'vitest';
import { STEPPED_CONFIG, STEPPED_SPEC, SteppedApi } from '../../bench/stepped-api.ts';
import { startApi } from '../support/api.ts';
import { blocks, terraform } from '../support/terraform.ts';

test('a resource of many calls is made, changed in place through a failure, and destroyed', async () => {
  const [api, server] = [await startApi(), new SteppedApi()];
  api.on(/./, (request) => server.answer(request));
  const tf = await terraform(STEPPED_SPEC, { api, config: STEPPED_CONFIG });
  const machine = (turn) =>
    `${blocks({
      'demo_machines.a': `label = "a"; note = "n${turn}"; size = ${turn}; zone = "z${turn}"; password = "secret${turn}"`,
    })}\ndata "demo_machines_instance" "a" {\n id = demo_machines.a.id\n}`;
  await tf.apply(machine(1));
  expect([tf.state('demo_machines.a'), tf.state('data.demo_machines_instance.a')]).toMatchObject(
    Array(2).fill({ status: 'running', host: 'm1' }),
  );

  api.first('PUT /machines/1/zone', { status: 400, body: { message: 'no room' } });
  const failed = await tf.tryApply(machine(2));
  expect([failed.actions['demo_machines.a'], failed.errors]).toEqual(['update', [expect.stringContaining('no room')]]);
  expect(tf.state('demo_machines.a')).toMatchObject({ note: 'n2', size: 2, password: 'secret2', zone: 'z1' });

  await tf.apply();
  expect(await tf.plan()).toEqual({});
  await tf.destroy();
  expect([server.done.join().replaceAll(' 1', ''), server.untimely, server.machines.size]).toEqual([
    'create,start,patch,password,resize,zone,stop,delete',
    [],
    0,
  ]);
});
