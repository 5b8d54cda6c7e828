// One LTC file as a form or a request asks for it. Its values are read as the cells of a batch are.
import { InputError, quote } from '../../engine/errors.js';
import { type Field, optionsOfRow } from './batch-fields.js';
import { plainName, wavName } from './names.js';
import { ORDER_KEYS } from './order-keys.js';
import { type LtcFilePlan, planLtcFile } from './plan.js';

const KEYS: readonly string[] = ORDER_KEYS;
const FIELDS = ORDER_KEYS.filter((key) => key !== 'folder');
const MAX_VALUE_LENGTH = 300;

export type LtcOrder = Readonly<Partial<Record<(typeof ORDER_KEYS)[number], string>>>;

export interface PlannedOrder {
  readonly plan: LtcFilePlan;
  readonly name: string;
  /** Empty if none was asked for. */
  readonly folder: string;
}

export function parseOrder(fields: Readonly<Record<string, unknown>>): LtcOrder {
  const entries = Object.entries(fields).map(([key, value]) => {
    if (!KEYS.includes(key)) throw new InputError(`${quote(key)} is not one of ${KEYS.join(', ')}`);
    if ((typeof value === 'string' && value.length <= MAX_VALUE_LENGTH) || typeof value === 'number')
      return [key, `${value}`];
    throw new InputError(`${key} must be a number, or text of up to ${MAX_VALUE_LENGTH} characters`);
  });
  return Object.fromEntries(entries);
}

/** An empty value takes its default. Throws an InputError for an order that cannot be met. */
export function planOrder(order: LtcOrder): PlannedOrder {
  const row = new Map(
    FIELDS.map((field): [Field, string] => [field, order[field]?.trim() ?? '']).filter(([, text]) => text),
  );
  if (!row.has('duration')) throw new InputError('give a duration, such as 10m');
  const plan = planLtcFile(optionsOfRow(row, { start: '0f' }));
  return { plan, name: wavName(row.get('name') ?? plan.fileName), folder: plainName(order.folder?.trim() ?? '') };
}
