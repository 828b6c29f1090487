import { validateAction, validateWorkflow } from '@action-validator/core';

export const workflowErrors = (text) => validateWorkflow(text).errors;
export const actionErrors = (text) => validateAction(text).errors;
