// JSON Schemas for the OpenAPI description.
import type { SettingSpec } from '../../engine/settings/spec.js';
import type { Schema } from './api.js';

export const TEXT: Schema = { type: 'string' };
export const NUMBER: Schema = { type: 'number' };
export const BOOLEAN: Schema = { type: 'boolean' };

export function orNull(schema: Schema): Schema {
  return { anyOf: [schema, { type: 'null' }] };
}

export function oneOf(choices: readonly string[]): Schema {
  return { type: 'string', enum: choices };
}

export function listOf(items: Schema): Schema {
  return { type: 'array', items };
}

export function objectOf(properties: Readonly<Record<string, Schema>>, required?: readonly string[]): Schema {
  return { type: 'object', properties, required };
}

function valueSchemaOf(spec: SettingSpec): Schema {
  if (spec.type === 'choice') return oneOf(spec.choices);
  if (spec.type === 'switch') return BOOLEAN;
  if (spec.type === 'text') return { ...TEXT, maxLength: spec.maxLength };
  if (spec.type !== 'number') return { ...TEXT, format: spec.type };
  return { type: Number.isInteger(spec.step) ? 'integer' : 'number', minimum: spec.min, maximum: spec.max };
}

/** Defaults are given in words, since a generated client would send a `default` with every change. */
export function schemaOfSpecs(specs: Iterable<readonly [string, SettingSpec]>): Schema {
  const schemaOf = (spec: SettingSpec): Schema => ({
    ...valueSchemaOf(spec),
    description: `${spec.help} Default: ${JSON.stringify(spec.default)}.`,
    writeOnly: spec.secret,
  });
  return objectOf(Object.fromEntries([...specs].map(([key, spec]) => [key, schemaOf(spec)])));
}
