export * from './attribute.ts';
export * from './constraints.ts';
export * from './duration.ts';
export * from './identity.ts';
export * from './model.ts';
export * from './operation.ts';
export { compilePattern } from './pattern.ts';
export * from './schemas.ts';
export * from './stored.ts';
