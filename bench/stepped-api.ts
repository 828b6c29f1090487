// An API whose machines take several calls each: jobs, statuses, calls that change one thing, a start and a stop.

const string = { type: 'string' };
const given = { ...string, readOnly: true };
const object = (properties: object, required?: string[]): object => ({ type: 'object', properties, required });
const json = (schema: object): object => ({ content: { 'application/json': { schema } } });
const call = (takes: object | undefined, status: number, gives?: object, parameters?: object[]): object => ({
  parameters,
  requestBody: takes && json(takes),
  responses: { [status]: { description: 'OK', ...(gives && json(gives)) } },
});

const STATUSES = ['creating', 'resizing', 'starting', 'stopping', 'deleting', 'running', 'stopped'];
const inputs = { label: string, note: string, size: { type: 'integer' }, zone: string };
const machine = object({ id: given, status: { ...given, enum: STATUSES }, ...inputs });
const receipt = object({ job_id: string });
const secret = { ...string, format: 'password' };

export const STEPPED_SPEC = {
  openapi: '3.0.3',
  info: { title: 'Stepped', version: '1' },
  paths: {
    '/machines': {
      get: call(undefined, 200, { type: 'array', items: machine }),
      post: call(object({ ...inputs, password: secret }, ['label']), 202, receipt),
    },
    '/machines/{id}': {
      get: call(undefined, 200, machine),
      patch: call(object({ note: string }), 200, machine, [
        { name: 'If-Match', in: 'header', required: true, schema: string },
      ]),
      delete: call(undefined, 202),
    },
    '/machines/{id}/resize': { post: call(object({ size: inputs.size }, ['size']), 202, receipt) },
    '/machines/{id}/zone': { put: call(object({ zone: string }), 204) },
    '/machines/{id}/password': { put: call(object({ old_password: secret, new_password: secret }), 204) },
    '/machines/{id}/address': { get: call(undefined, 200, object({ host: string })) },
    '/machines/{id}/start': { post: call(undefined, 204) },
    '/machines/{id}/stop': { post: call(undefined, 204) },
    '/jobs/{id}': { get: call(undefined, 200, object({ id: string, status: string })) },
  },
};

/** All that the spec does not show. */
export const STEPPED_CONFIG = {
  edition: 2,
  resources: {
    machines: {
      reads: [{ path: '/machines/{id}/address' }],
      after_create: [{ method: 'POST', path: '/machines/{id}/start' }],
      before_delete: [{ method: 'POST', path: '/machines/{id}/stop' }],
    },
  },
};

export interface Machine {
  label: string;
  note?: string;
  size?: number;
  zone?: string;
  password?: string;
  status: string;
  version: number;
  /** The work that it is busy with, which ends once it has been looked at twice. */
  work?: { looks: number; end(): void };
}

export interface SteppedRequest {
  method: string;
  path: string;
  body?: Partial<Machine> & { old_password?: string; new_password?: string };
  headers: { [name: string]: string | string[] | undefined };
}

export interface SteppedReply {
  status: number;
  body?: object;
  headers?: { [name: string]: string };
}

const refusal = (status: number, message: string): SteppedReply => ({ status, body: { message } });

export class SteppedApi {
  readonly machines = new Map<string, Machine>();
  /** The writes that were carried out, such as `resize 1`. */
  readonly done: string[] = [];
  /** The writes that came while their machine was busy. */
  readonly untimely: string[] = [];
  readonly #jobs: { machine: Machine; work: Machine['work'] }[] = [];
  #lastId = 0;

  #begin(machine: Machine, status: string, end: () => void): void {
    const before = machine.status;
    machine.status = status;
    machine.work = {
      looks: 0,
      end: () => {
        Object.assign(machine, { status: before, work: undefined, version: machine.version + 1 });
        end();
      },
    };
  }

  #job(machine: Machine): SteppedReply {
    return { status: 202, body: { job_id: `j${this.#jobs.push({ machine, work: machine.work })}` } };
  }

  #look({ work }: Machine): void {
    if (work && ++work.looks > 1) work.end();
  }

  #shown(id: string, { password: _, work: __, version: ___, ...machine }: Machine): object {
    return { id, ...machine };
  }

  answer(request: SteppedRequest): SteppedReply {
    const [, collection, id, verb] = request.path.split('/');
    if (collection === 'jobs') {
      const job = this.#jobs[Number(id?.slice(1)) - 1];
      if (!job) return refusal(404, 'no such job');
      if (job.machine.work === job.work) this.#look(job.machine);
      return { status: 200, body: { id, status: job.machine.work === job.work ? 'running' : 'succeeded' } };
    }
    if (id === undefined && request.method === 'GET')
      return { status: 200, body: [...this.machines].map((entry) => this.#shown(...entry)) };
    if (id === undefined) {
      const made: Machine = { label: '', ...request.body, status: 'stopped', version: 1 };
      this.machines.set(String(++this.#lastId), made);
      this.done.push(`create ${this.#lastId}`);
      this.#begin(made, 'creating', () => {});
      return this.#job(made);
    }
    const found = this.machines.get(id);
    if (found && request.method === 'GET') this.#look(found);
    if (!found || !this.machines.has(id)) return refusal(404, 'no such machine');
    if (request.method === 'GET')
      return {
        status: 200,
        body: verb ? { host: `m${id}` } : this.#shown(id, found),
        headers: { etag: `"${found.version}"` },
      };
    const name = `${verb ?? request.method.toLowerCase()} ${id}`;
    if (found.work) this.untimely.push(name);
    const reply = found.work
      ? refusal(409, 'the machine is busy')
      : this.#write(id, found, verb ?? request.method, request);
    if (reply.status < 300) this.done.push(name);
    return reply;
  }

  #write(id: string, machine: Machine, verb: string, { body = {}, headers }: SteppedRequest): SteppedReply {
    const become = (status: string, then: Partial<Machine>): void =>
      this.#begin(machine, status, () => Object.assign(machine, then));
    switch (verb) {
      case 'PATCH':
        if (headers['if-match'] !== `"${machine.version}"`) return refusal(412, 'stale');
        Object.assign(machine, { note: body.note, version: machine.version + 1 });
        return { status: 200, body: this.#shown(id, machine) };
      case 'DELETE':
        if (machine.status !== 'stopped') return refusal(400, 'stop it first');
        this.#begin(machine, 'deleting', () => this.machines.delete(id));
        return { status: 202 };
      case 'resize':
        become('resizing', { size: body.size });
        return this.#job(machine);
      case 'password':
        if (body.old_password !== machine.password) return refusal(400, 'wrong password');
        machine.password = body.new_password;
        break;
      case 'zone':
        machine.zone = body.zone;
        break;
      case 'start':
        become('starting', { status: 'running' });
        break;
      default:
        if (machine.status === 'stopped') return refusal(409, 'already stopped');
        become('stopping', { status: 'stopped' });
    }
    return { status: 204 };
  }
}
