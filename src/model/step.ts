import type { Operation, Polling } from './operation.ts';

/** Makes the operation's main call. In a create, `update` sends the arguments that only an update takes. */
export interface MainCall {
  kind: 'create' | 'update' | 'delete';
  waits: Wait[];
}

/** Follows the job that the call started, if it started one. */
export interface JobWait {
  kind: 'job';
}

/** Reads the object until it is there and `settled`, or until it is `gone`. */
export interface StatusWait {
  kind: 'settled' | 'gone';
  polling?: Polling[];
}

/** What follows a call, and is about its answer. */
export type Wait = JobWait | StatusWait;

/** Reads the object. If it is gone, no further step is taken. */
export interface MainRead {
  kind: 'read';
}

export type Step = MainCall | Wait | MainRead;

/** What each thing that Terraform asks of a resource takes, in order. */
export type Steps = Record<'create' | 'read' | 'update' | 'delete', Step[]>;

export type Operations = {
  create: Operation;
  /** One that has `paging` returns a list, in which the object is looked up by its identifier. */
  read: Operation;
  update?: Operation;
  delete?: Operation;
};

/** The steps of a resource that is its main calls and no more. */
export function plainSteps({ create, update, delete: remove }: Operations): Steps {
  const calling = (kind: MainCall['kind'], operation: Operation | undefined): MainCall[] => {
    if (!operation) return [];
    const { polling } = operation;
    const wait: StatusWait = { kind: kind === 'delete' ? 'gone' : 'settled', ...(polling && { polling }) };
    return [{ kind, waits: [{ kind: 'job' }, wait] }];
  };
  return {
    create: [...calling('create', create), ...calling('update', update)],
    read: [{ kind: 'read' }],
    update: [{ kind: 'read' }, ...calling('update', update)],
    delete: calling('delete', remove),
  };
}
