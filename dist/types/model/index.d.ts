export * from './attribute.js';
export * from './constraints.js';
export * from './duration.js';
export * from './identity.js';
export * from './model.js';
export * from './operation.js';
export { compilePattern } from './pattern.js';
export * from './schemas.js';
export * from './stored.js';
