import { expect, test } from 'vitest';
import { senseOf } from '../../src/model/index.ts';

const SENSES = {
  busy: ['creating', 'ScalingUp', 'CREATE_IN_PROGRESS', 'pending-create', 'Shutting Down', 'configuring-log-exports'],
  leaving: ['deleting', 'PENDING_DELETE', 'Terminating'],
  left: ['deleted', 'TERMINATED'],
  'maybe busy': ['pending', 'NEW', 'InProgress', 'not ready'],
  failed: ['error', 'errored', 'CREATE_FAILED', 'provisioning_failed', 'error_deleting'],
  person: [
    'pending approval',
    'PendingAcceptance',
    'awaiting_payment',
    'requires_action',
    'in_review',
    'pending_upload',
    'On hold',
  ],
  settled: [
    'running',
    'stopped',
    'provisioning_complete',
    'partial_failure',
    'completed_with_error',
    'billing',
    'errorless',
    '',
  ],
};

test.each(Object.entries(SENSES).flatMap(([sense, statuses]) => statuses.map((status) => [status, sense])))(
  '%j reads as %s',
  (status, sense) => {
    expect(senseOf(status)).toBe(sense);
  },
);
