import type { ObjectType } from '../../../model/index.ts';
import type { Diagnostic } from '../../diagnostic.ts';
import type { Instance } from '../instance.ts';
import type { Message, Received } from '../protobuf.ts';

/** One method of the Provider service. Field numbers are those of tfplugin6.proto. */
export interface Call {
  /** The reply's field for diagnostics. */
  diagnosticsField: number;
  /** Bytes are a reply that is encoded already. Whatever is thrown becomes a diagnostic. */
  answer(request: Received, instance: Instance): Answer | Promise<Answer>;
}

/** `about` is the schema that the diagnostics' paths are in. */
export type Answer = Uint8Array | { fields?: Message; diagnostics?: Diagnostic[]; about?: ObjectType };

/** `Deferred`, with the reason that the provider's configuration is unknown. */
export const DEFERRED: Message = { 1: 2 };
