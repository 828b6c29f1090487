import type { PartialConfig, PrivateKey } from 'openpgp';
import { InputError, messageOf, UserError } from '../errors.ts';
import { decodeText } from '../spec/decode.ts';

export interface SigningKey {
  /** Armoured. */
  publicKey: string;
  fingerprint: string;
  /** Why the public registry would not take this key. Others may. */
  refusal?: string;
  /** A detached, binary signature. */
  sign(data: Uint8Array): Promise<Uint8Array>;
}

/** The public registry takes DSA, which the library refuses by default. */
const CONFIG: PartialConfig = { rejectPublicKeyAlgorithms: new Set(), nonDeterministicSignaturesViaNotation: false };
const EXPORT_HELP = 'Give the output of "gpg --armor --export-secret-keys KEY_ID".';

/** A key as people paste it: with CRLF, indented, in quotes, with `\n` for its line breaks, on one line, or in base64. */
function unpack(pasted: string): Uint8Array {
  const decoded = pasted.includes('-----BEGIN') ? undefined : Buffer.from(pasted, 'base64');
  if (decoded && !decoded.toString('latin1').replaceAll('\0', '').includes('-----BEGIN')) return decoded;
  const text = (decoded ? decodeText(decoded, 'The signing key').text : pasted).replace(/(\\r)?\\n/g, '\n');
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z ]+)-----([\s\S]*?)-----END/g)];
  const own = (blocks.find(([, kind]) => kind?.includes('PRIVATE')) ?? blocks[0])?.[2] ?? '';
  const body = own.replace(/^\s*[\w-]+: .*\r?\n/gm, '').replace(/\s=[\w+/]{4}\s*$/, '');
  return Buffer.from(body, 'base64');
}

async function unlock(pasted: string, passphrase: string | undefined): Promise<PrivateKey> {
  const openpgp = await import('openpgp');
  const key = await openpgp.readKey({ binaryKey: unpack(pasted), config: CONFIG }).catch(() => {
    throw new InputError(`The signing key is not a whole OpenPGP key. ${EXPORT_HELP}`);
  });
  if (!key.isPrivate()) throw new InputError(`The signing key is a public key. ${EXPORT_HELP}`);
  if (key.isDecrypted()) return key;
  if (!passphrase)
    throw new InputError(
      'The signing key has a passphrase, and none was given. Set the passphrase input, or PASSPHRASE.',
    );
  // A secret that was stored from a file often ends in a line break.
  for (const candidate of new Set([passphrase, passphrase.replace(/[\r\n]+$/, '')])) {
    const unlocked = await openpgp
      .decryptKey({ privateKey: key, passphrase: candidate, config: CONFIG })
      .catch(() => undefined);
    if (unlocked) return unlocked;
  }
  throw new InputError('The passphrase does not unlock the signing key. Check the passphrase input, or PASSPHRASE.');
}

/** Throws unless the key can sign today. */
export async function loadSigningKey(pasted: string, passphrase: string | undefined): Promise<SigningKey> {
  const openpgp = await import('openpgp');
  const key = await unlock(pasted, passphrase);
  const signer = await key
    .getSigningKey(undefined, undefined, undefined, { ...openpgp.config, ...CONFIG })
    .catch((error: unknown) => {
      if (/expired/i.test(messageOf(error)))
        throw new InputError(
          'The signing key has expired. Extend it with "gpg --quick-set-expire", then export it again.',
        );
      throw new InputError(
        `The signing key cannot sign: ${messageOf(error)}. Use a key that can, such as one from "openapi-provider init --generate-key".`,
      );
    });
  const { algorithm } = signer.getAlgorithmInfo();
  const sign = async (data: Uint8Array): Promise<Uint8Array> =>
    openpgp.sign({
      message: await openpgp.createMessage({ binary: data }),
      signingKeys: key,
      detached: true,
      format: 'binary',
      config: CONFIG,
    });
  await sign(new Uint8Array(1)).catch(() => {
    throw new InputError(`The signing key's secret part is missing, as it is for a key on a smartcard. ${EXPORT_HELP}`);
  });
  return {
    publicKey: key.toPublic().armor(),
    fingerprint: key.getFingerprint().toUpperCase(),
    refusal: /^(rsa|dsa)/.test(algorithm)
      ? undefined
      : `The signing key is ${algorithm}. The public Terraform registry takes only RSA and DSA keys; make one with "openapi-provider init --generate-key".`,
    sign,
  };
}

/** The id of the key, which must have made this signature. */
export async function verifySignature(
  data: Uint8Array,
  signature: Uint8Array,
  publicKey: string,
  what: string,
): Promise<string> {
  const openpgp = await import('openpgp');
  try {
    const key = await openpgp.readKey({ armoredKey: publicKey, config: CONFIG });
    const message = await openpgp.createMessage({ binary: data });
    await openpgp.verify({
      message,
      signature: await openpgp.readSignature({ binarySignature: signature }),
      verificationKeys: key,
      expectSigned: true,
      config: CONFIG,
    });
    return key.getKeyID().toHex().toUpperCase();
  } catch {
    throw new UserError(`The signature of ${what} does not match it and its key. Build or download the release again.`);
  }
}

export async function generateSigningKey(
  owner: string,
  passphrase: string | undefined,
  rsaBits = 4096,
): Promise<{ privateKey: string; publicKey: string }> {
  const openpgp = await import('openpgp');
  const { privateKey, publicKey } = await openpgp.generateKey({
    type: 'rsa',
    rsaBits,
    subkeys: [],
    userIDs: [{ name: owner }],
    passphrase,
    config: CONFIG,
  });
  return { privateKey, publicKey };
}
