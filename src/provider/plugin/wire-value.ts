import { Decoder, Encoder, ExtData } from '@msgpack/msgpack';
import type { Attribute, ObjectType, ValueType } from '../../model/index.ts';
import { fromState } from '../values/from-state.ts';
import { parseJson } from '../values/json.ts';
import { parseNumber } from '../values/number.ts';
import { BigNumber, Dynamic, entriesOf, type Fields, fieldOf, isFields, UNKNOWN, type Value } from '../values/value.ts';
import { bufferOf, type Message, type Received } from './protobuf.ts';

/** A map may well have this key, which the decoder refuses. It is given half a character instead, which no string in Terraform has. */
const PROTO_KEY = '__proto__';
const STAND_IN = '\ud800';
const trueKey = (key: string): string => (key === STAND_IN ? PROTO_KEY : key);

const decoder = new Decoder({ useBigInt64: true });
/** Slower, as it does not cache keys. */
const carefulDecoder = new Decoder({
  useBigInt64: true,
  keyDecoder: {
    canBeCached: (length) => length === PROTO_KEY.length,
    decode(bytes, offset, length) {
      const key = Buffer.from(bytes.subarray(offset, offset + length)).toString();
      return key === PROTO_KEY ? STAND_IN : key;
    },
  },
});
const encoder = new Encoder({ maxDepth: 1000 });
const UNKNOWN_ON_WIRE = new ExtData(0, new Uint8Array(1));

type Packed = { [key: string]: unknown };

/** Terraform sends an object's configuration and its state twice each, with ten objects under way at once. */
const RECENT = 40;
const LARGEST_KEPT = 2 ** 14;
const recent = new Map<string, { type: ObjectType; value: Fields | null }>();

/** A `DynamicValue` message as an object of `type`, which others may be given too and must not change. */
export function decodeObject(type: ObjectType, message: Received): Fields | null {
  const packed = message.bytes(1);
  if (!packed?.length) return fromState(type, parseJson(message.text(2)));
  const key = packed.length > LARGEST_KEPT ? undefined : bufferOf(packed).toString('latin1');
  const known = key === undefined ? undefined : recent.get(key);
  if (known?.type === type) return known.value;
  const decoded = decode(type, unpack(packed));
  const value = isFields(decoded) ? decoded : null;
  if (recent.size >= RECENT) recent.delete(recent.keys().next().value ?? '');
  if (key !== undefined) recent.set(key, { type, value });
  return value;
}

function unpack(bytes: Uint8Array): unknown {
  const hasProtoKey = bufferOf(bytes).includes(PROTO_KEY);
  return (hasProtoKey ? carefulDecoder : decoder).decode(bytes);
}

const FLOAT_64 = 0xcb;

/**
 * Whether a `DynamicValue` has a float whose shortest spelling is not its exact one, such as 2^-30. Terraform compares
 * numbers as text, at a precision that the wire does not carry, so no answer is sure to count as the same number.
 */
export function holdsLongFloat(message: Received): boolean {
  const holds = (packed: unknown): boolean => {
    if (typeof packed === 'number')
      return (
        !Number.isInteger(packed) &&
        String(parseNumber(packed.toPrecision(100))) !== String(parseNumber(String(packed)))
      );
    return typeof packed === 'object' && packed !== null && Object.values(packed).some(holds);
  };
  const bytes = message.bytes(1);
  return bytes?.includes(FLOAT_64) === true && holds(unpack(bytes));
}

export function encodeObject(type: ObjectType, value: Fields | null): Message {
  return { 1: encoder.encode(encode(type, value)) };
}

function mapPacked<T>(packed: unknown, convert: (value: unknown, key: string) => T): { [key: string]: T } {
  return Object.fromEntries(
    Object.entries(packed as Packed).map(([key, value]) => [trueKey(key), convert(value, trueKey(key))]),
  );
}

/** A loop, because every call passes through here several times, and `Object.fromEntries` is slow. */
function byAttribute<T>({ attributes }: ObjectType, convert: (attribute: Attribute) => T): { [name: string]: T } {
  const fields: { [name: string]: T } = {};
  for (const attribute of attributes) fields[attribute.name] = convert(attribute);
  return fields;
}

function decodeNumber(packed: unknown): Value {
  return Number.isSafeInteger(packed) ? (packed as number) : (parseNumber(String(packed)) ?? null);
}

function decode(type: ValueType, packed: unknown): Value {
  if (packed === null || packed === undefined) return null;
  if (packed instanceof ExtData) return UNKNOWN;
  switch (type.kind) {
    case 'number':
      return decodeNumber(packed);
    case 'list':
      return (packed as unknown[]).map((item) => decode(type.element, item));
    case 'map':
      return mapPacked(packed, (item) => decode(type.element, item));
    case 'object':
      return byAttribute(type, (attribute) => decodeAttribute(attribute, (packed as Packed)[attribute.name]));
    case 'dynamic': {
      const [typeJson, content] = packed as [Uint8Array, unknown];
      const own: unknown = JSON.parse(Buffer.from(typeJson).toString());
      return new Dynamic(own, decodeDynamic(own, content));
    }
    default:
      return packed as string | boolean;
  }
}

/** A block is a list on the wire, and empty where it was not written. */
function decodeAttribute({ type, block }: Attribute, packed: unknown): Value {
  if (!block || !Array.isArray(packed)) return decode(type, packed);
  return packed.length === 0 ? null : decode(type, type.kind === 'object' ? packed[0] : packed);
}

/** Only the type tells a string from a number that is sent as one. */
function decodeDynamic(type: unknown, packed: unknown): Value {
  if (packed === null || packed instanceof ExtData) return packed === null ? null : UNKNOWN;
  if (!Array.isArray(type)) return type === 'number' ? decodeNumber(packed) : (packed as string | boolean);
  const [kind, inner] = type as [string, unknown];
  const typeAt = (step: string | number): unknown =>
    kind === 'tuple' || kind === 'object' ? (inner as Packed)[step] : inner;
  return Array.isArray(packed)
    ? packed.map((item, index) => decodeDynamic(typeAt(index), item))
    : mapPacked(packed, (item, key) => decodeDynamic(typeAt(key), item));
}

function encode(type: ValueType, value: Value | undefined): unknown {
  if (type.kind === 'list' && Array.isArray(value)) return value.map((item) => encode(type.element, item));
  if (type.kind === 'map' && isFields(value))
    return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, encode(type.element, item)]));
  if (type.kind !== 'object' || !isFields(value)) return encodePlain(value);
  return byAttribute(type, (attribute) => encodeAttribute(attribute, fieldOf(value, attribute.name)));
}

function encodeAttribute({ type, block }: Attribute, value: Value | undefined): unknown {
  const packed = encode(type, value);
  if (!block || value === UNKNOWN) return packed;
  return packed === null ? [] : type.kind === 'object' ? [packed] : packed;
}

function encodePlain(value: Value | undefined): unknown {
  if (value === UNKNOWN) return UNKNOWN_ON_WIRE;
  if (value instanceof Dynamic) return [Buffer.from(JSON.stringify(value.type)), encodePlain(value.content)];
  // As a float, 0.1 would reach Terraform as another number than the 0.1 in the configuration.
  if (value instanceof BigNumber || (typeof value === 'number' && !Number.isSafeInteger(value))) return String(value);
  if (Array.isArray(value)) return value.map(encodePlain);
  return isFields(value)
    ? Object.fromEntries(entriesOf(value).map(([key, item]) => [key, encodePlain(item)]))
    : (value ?? null);
}
